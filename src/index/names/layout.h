/* The arrays that hold names, texts and keywords. Every shard has them all, though some are empty.
 *
 * A list L is two arrays: L_bytes (uint8), its texts end to end, and L_ends (uint64), where each
 * ends. A dictionary is a list and L_slots, a hash table with linear probing, whose rows are three
 * uint32: the low and high half of a text's key (0 in a free slot), and its number in the list.
 * Keys, first slots and home shards are defined in dictionary.h. */
#ifndef STEIN_NAMES_LAYOUT_H
#define STEIN_NAMES_LAYOUT_H

#include "src/base/text.h"
#include "src/index/shard.h"

/* Dictionary: the names of the vertices at home here, by index. */
#define LIST_NAMES "names/vertex"
/* List: the texts of those vertices, by vertex. Labels come first, the one to show ahead of all. */
#define LIST_TEXTS "names/text"
/* uint64[vertices + 1]: where each vertex's texts begin in the list. Empty if that is. */
#define ARRAY_FIRST_TEXT "names/first_text"
/* uint8[texts]: 1 for a label, which is fit to show in place of the name, else 0. */
#define ARRAY_IS_LABEL "names/is_label"
/* List, empty but in shard 0: the edge labels, sorted. Label n of an EdgeTag is text n - 1. */
#define LIST_PREDICATES "names/predicate"
/* List, empty but in shard 0: the declared prefixes as "prefix:IRI", sorted. */
#define LIST_PREFIXES "names/prefix"

/* Dictionary: the folded words (words.h) in the texts and names of the vertices at home here. A
 * name of a-z and 0-9 alone is left out, since LIST_NAMES finds it. */
#define LIST_WORDS "keywords/word"
/* uint64[words + 1]: where each word's postings begin. */
#define ARRAY_FIRST_POSTING "keywords/first_posting"
/* uint64[occurrences], ascending for each word: the vertex's index << 32 | the word's position
 * among those of that vertex. Words side by side in one text, and only those, differ by 1. */
#define ARRAY_POSTINGS "keywords/postings"

/* 1 if the graph was RDF. */
#define FACT_NAMES_ARE_IRIS "names_are_iris"
/* The version of Unicode by which words were folded. */
#define FACT_UNICODE_VERSION "unicode_version"

static inline bool array_is_for_names(const Array *array) {
    return string_starts_with(array->name, "names/") ||
           string_starts_with(array->name, "keywords/");
}

#endif
