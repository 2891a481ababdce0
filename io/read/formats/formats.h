/* The parsers, one for each family of formats. Each passes over its text once. */
#ifndef STEIN_READ_FORMATS_H
#define STEIN_READ_FORMATS_H

#include "io/read/reading.h"

const Parser *table_parser(void);
const Parser *labels_parser(void);
const Parser *lists_parser(void);
const Parser *numbered_parser(void); /* DIMACS, PACE and Matrix Market */
const Parser *metis_parser(void);
const Parser *stp_parser(void);
const Parser *ntriples_parser(void); /* and N-Quads */
const Parser *turtle_parser(void);   /* and TriG */
const Parser *rdf_xml_parser(void);
const Parser *xml_graph_parser(void); /* GraphML and GEXF */
const Parser *gml_parser(void);
const Parser *pajek_parser(void);
const Parser *json_parser(void); /* node-link */

/* METIS numbers a vertex by its line, comments aside. */
size_t metis_count_comments(Text lines);
/* A hash of an arc, which is minus that of its reverse. So the sum over a list of arcs is 0 if each
 * has its reverse at the same weight, and otherwise almost surely not. */
uint64_t edge_imbalance(uint64_t vertex, uint64_t neighbour, Decimal weight);

/* The number of terms in a line that has the shape of an N-Triples or N-Quads statement; else 0. */
size_t ntriples_count_terms(Text line);

#endif
