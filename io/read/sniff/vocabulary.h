/* What the name of a column says about it. All the words that stein knows in a header are in
 * vocabulary.c; nothing here looks at the rows. */
#ifndef STEIN_READ_VOCABULARY_H
#define STEIN_READ_VOCABULARY_H

#include "io/read/scan.h"

typedef enum {
    ROLE_SOURCE,
    ROLE_TARGET,
    ROLE_WEIGHT,
    ROLE_RELATION,
    ROLE_VERTEX,  /* of a label table */
    ROLE_SHOWN,   /* a vertex's label */
    ROLE_ROW_MARK /* the row's own number or time, which may stand before the ends */
} Role;

/* How well the whole name fits a role: 1 is best, and 0 not at all. */
size_t role_fit(Text name, Role role);

/* Whether one of `words` is a word of the name. "geneID_2" has the words gene, id and 2. */
bool name_mentions(Text name, const char *words);

/* What the numbers of a column are. */
typedef enum {
    QUANTITY_UNKNOWN,
    QUANTITY_COST,       /* length_m, edge cost */
    QUANTITY_MEASURE,    /* km, duration: could be a cost */
    QUANTITY_CONFIDENCE, /* more is better, up to some greatest value */
    QUANTITY_STRENGTH,   /* more is better, without a bound */
    QUANTITY_NONE,       /* an id, a code, a date or a coordinate */
} Quantity;

Quantity quantity_named(Text name);

static inline bool is_score(Quantity quantity) {
    return quantity == QUANTITY_CONFIDENCE || quantity == QUANTITY_STRENGTH;
}

/* As "stop_count" is, but not "cooccurrence_count": more may be better, or worse. */
bool names_a_bare_count(Text name);
/* As pgRouting's "reverse_cost" does for "cost". */
bool names_the_way_back(Text name, Text forward);

bool names_an_id(Text name);
bool names_a_coordinate(Text name);
/* As friend, parent and cited do: a vertex of the same kind as the other end. */
bool names_a_relative(Text name);
/* As gene, user and node do. */
bool names_a_kind_of_vertex(Text name);

/* How surely two names are those of an edge's ends; the surest comes first. */
typedef enum {
    PAIR_ENDS,     /* source and target, from and to */
    PAIR_VERTICES, /* u and v, node1 and node2 */
    PAIR_IDS,      /* x_id and y_id */
    PAIR_LEADING,  /* any of those below, in the first two columns; pair_named() never gives this */
    PAIR_NAMES,    /* name1 and name2 */
    PAIR_OTHER,    /* "Symbol A" and "Symbol B", start and end */
    PAIR_NONE,
} Pairing;

Pairing pair_named(Text first, Text second);
/* As "col1", "col2" and "col3" do, which only number the columns. */
bool names_a_series(Text first, Text second, Text third);

/* The kind of thing whose ids a column holds: "Person" for Person.id, personId and
 * :START_ID(Person). Empty if the name gives none. `*declared` says that the name is in the
 * notation of a database. */
Text id_space_named(Text name, bool *declared);
/* Whether two spaces surely hold different things, as users and movies do, but not users and
 * friends. */
bool id_spaces_differ(Text first, Text second, bool declared);

#endif
