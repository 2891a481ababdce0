/* Two functions for each family of formats: whether the head of a file looks like it, and what its
 * header says. The second fills the dialect. */
#ifndef STEIN_READ_FAMILIES_H
#define STEIN_READ_FAMILIES_H

#include "io/read/sniff/sniffer.h"

bool looks_like_matrix(const Sniffer *sniffer);
bool looks_like_stp(const Sniffer *sniffer);
bool looks_like_dimacs(const Sniffer *sniffer);
bool looks_like_tntp(const Sniffer *sniffer);
bool looks_like_rdf(const Sniffer *sniffer);
bool looks_like_lists(const Sniffer *sniffer);
bool looks_like_metis(const Sniffer *sniffer);

bool sniff_matrix(Sniffer *sniffer);
bool sniff_stp(Sniffer *sniffer);
bool sniff_dimacs(Sniffer *sniffer);
bool sniff_tntp(Sniffer *sniffer);
bool sniff_rdf(Sniffer *sniffer);
bool sniff_lists(Sniffer *sniffer);
bool sniff_metis(Sniffer *sniffer);
bool sniff_table(Sniffer *sniffer);
bool sniff_labels(Sniffer *sniffer);
bool sniff_terminals(Sniffer *sniffer);
bool sniff_prizes(Sniffer *sniffer);

#endif
