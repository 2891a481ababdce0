/* Cuts the items of the lists "nodes", "links" and "edges" out of a stream of JSON, and has jansson
 * parse one at a time, since it cannot stream. Of the rest only the brackets and quotes are
 * followed.
 *
 * Numbers become strings that begin with JSON_NUMBER_MARK. That keeps all their digits, and lets
 * through the NaN that Python writes. */
#ifndef STEIN_READ_JSON_ITEMS_H
#define STEIN_READ_JSON_ITEMS_H

#include "io/read/reading.h"

#include <jansson.h>

#define JSON_NUMBER_MARK "\xEF\xB7\x90" /* U+FDD0, which Unicode keeps for internal use */

/* Cytoscape may put both kinds in the list "elements". */
typedef enum { LIST_NONE, LIST_NODES, LIST_LINKS, LIST_ELEMENTS } JsonList;

typedef bool (*JsonItemHandler)(Reading *reading, JsonList list, json_t *item);

/* Ready when zeroed. */
typedef struct {
    char brackets[NESTING_LIMIT]; /* that are open */
    size_t depth;
    char key[16]; /* the start of the last string outside the lists */
    size_t key_length;
    JsonList list; /* that is open */
    size_t list_depth;
    Buffer item;
    uint64_t lines, item_line;
    bool in_string, escaped, in_number, in_elements, ended, has_links;
    bool has_adjacency; /* the list that networkx writes in place of the links */
} JsonItems;

bool json_items_parse(JsonItems *items, Reading *reading, Text chunk, JsonItemHandler handle);
/* Fails if the text is incomplete, or has no list of edges. */
bool json_items_finish(JsonItems *items, Reading *reading);
void json_items_free(JsonItems *items);

#endif
