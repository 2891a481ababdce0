/* Between what users write and what the index holds: terminals, keywords, names and labels.
 *
 * Every function that takes an Error is collective over the team that the index is spread on. All
 * ranks pass the same arguments and get the same result. Lists that are passed in are replaced. */
#ifndef STEIN_NAMES_NAMES_H
#define STEIN_NAMES_NAMES_H

#include "src/base/text_list.h"
#include "src/index/edges.h"
#include "src/index/groups.h"
#include "src/index/index.h"
#include "src/team/team.h"

typedef struct Names Names;

/* For a finished index. Borrows the index and the team. */
Names *names_open(const Index *index, Team *team, Error *error);
void names_close(Names *names);

/* Group g is made of words[first[g]] to words[first[g + 1] - 1], or of words[g] if `first` is NULL.
 * A word is a name, an IRI in angle brackets, a prefixed name, or several of these between commas.
 * An unknown one is ERROR_INPUT, with near spellings. The groups are in the order given, unsorted
 * and with any repeats, and last until the next names_find_*. */
bool names_find_terminals(Names *names, const Text *words, const size_t *first, uint32_t count,
                          Groups *groups, Error *error);

/* One group for each keyword: all its matches, each once. Otherwise as above. */
bool names_find_keywords(Names *names, const Text *keywords, uint32_t count, Groups *groups,
                         Error *error);

/* The bag of each name, spelled exactly, or NO_ID. */
bool names_find_exact(Names *names, const TextList *list, BagId *bags, Error *error);

/* Each vertex's name, and its first label or an empty text. `labels` may be NULL. */
bool names_of_vertices(Names *names, const BagId *bags, size_t count, TextList *list,
                       TextList *labels, Error *error);

/* Each edge's predicate, or an empty text. The edge runs from `to` to `from` if TAG_REVERSED. */
bool names_of_edges(Names *names, const InputEdge *edges, size_t count, TextList *list,
                    Error *error);

/* The text of bags[i] that keywords[i] matches: a label if one does, else another text, else the
 * name; empty if none does. */
bool names_matched_texts(Names *names, const Text *keywords, const BagId *bags, size_t count,
                         TextList *list, Error *error);

/* Local. Whether the graph was RDF, so that its names are IRIs and blank nodes. */
bool names_are_iris(const Names *names);

/* Local. Splits `iri` by the declared prefix that covers most of it, to be shown as
 * "prefix:rest". False if none does. */
bool names_shorten(const Names *names, Text iri, Text *prefix, Text *rest);

#endif
