/* Between what users write and what the index holds: terminals, keywords, names and labels.
 *
 * Every function that takes an Error is collective over the team that the index is spread on. All
 * ranks pass the same arguments and get the same result. Lists that are passed in are replaced. */
#ifndef STEIN_NAMES_NAMES_H
#define STEIN_NAMES_NAMES_H

#include "src/base/text_list.h"
#include "src/index/edges.h"
#include "src/index/index.h"
#include "src/team/team.h"

typedef struct Names Names;

/* For a finished index. Borrows the index and the team. */
Names *names_open(const Index *index, Team *team, Error *error);
void names_close(Names *names);

typedef VECTOR(BagId) BagIds;

typedef enum {
    WORD_TERMINAL,     /* a name or a label, or several of these between commas (terminals.h) */
    WORD_KEYWORD,      /* stands for all its matches */
    WORD_BEST_KEYWORD, /* stands for its closest matches (closeness.h) */
} WordKind;

typedef struct {
    size_t first, count; /* among the lookup's members: unsorted, and none if the word is unknown */
    bool by_label;       /* a terminal is a label; the closest matches of a keyword are whole */
} WordMeaning;

/* A word, or a member between its commas, that stands for no vertex. */
typedef struct {
    size_t word;
    Text text; /* points into the word */
} UnknownWord;

/* Reusable; empty when zeroed. */
typedef struct {
    VECTOR(WordMeaning) meanings; /* by word */
    BagIds members;
    VECTOR(UnknownWord) unknown; /* by word */
} Lookup;

/* An unknown word is no failure, and costs no more than a known one. */
bool names_look_up(Names *names, WordKind kind, const Text *words, size_t count, Lookup *lookup,
                   Error *error);
void lookup_free(Lookup *lookup);

/* Fills `error` for an unknown word: with ERROR_INPUT and near spellings, unless the scan of the
 * index that finds those fails. */
void names_explain_unknown(Names *names, WordKind kind, Text word, Error *error);

/* The bag of each name, spelled exactly, or NO_ID. */
bool names_find_exact(Names *names, const TextList *list, BagId *bags, Error *error);

/* Each vertex's name, and its first label or an empty text. `labels` may be NULL. */
bool names_of_vertices(Names *names, const BagId *bags, size_t count, TextList *list,
                       TextList *labels, Error *error);

/* The same for vertices that are given by their place in the dictionary. */
bool names_of_vertex_ids(Names *names, const VertexId *vertices, size_t count, TextList *list,
                         TextList *labels, Error *error);

/* Each edge's predicate, or an empty text. The edge runs from `to` to `from` if TAG_REVERSED. */
bool names_of_edges(Names *names, const InputEdge *edges, size_t count, TextList *list,
                    Error *error);

/* The label of each predicate that is itself a vertex with a label, or an empty text. */
bool names_of_predicates(Names *names, const TextList *predicates, TextList *labels, Error *error);

/* The text of bags[i] that keywords[i] matches: a label if one does, else another text, else the
 * name; empty if none does. */
bool names_matched_texts(Names *names, const Text *keywords, const BagId *bags, size_t count,
                         TextList *list, Error *error);

/* Local. Whether the graph was RDF, so that its names are IRIs and blank nodes. */
bool names_are_iris(const Names *names);

/* Local. Adds a name as people write it: with the declared prefix that covers most of it. Where
 * none does, a vertex keeps its IRI, which a reader may want to look up, and a predicate has its
 * local name. */
bool names_add_shortened(const Names *names, Text name, bool is_predicate, TextList *list,
                         Error *error);

#endif
