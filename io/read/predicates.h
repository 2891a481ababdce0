/* Decides from the options what each predicate of RDF, or relation of a table, gives: an edge and
 * its weight, a label, a class name, or nothing. A cache by hash makes that constant time a triple.
 */
#ifndef STEIN_READ_PREDICATES_H
#define STEIN_READ_PREDICATES_H

#include "io/read/iri.h"
#include "io/read/options.h"
#include "src/build/ingest/graph_sink.h"

typedef struct {
    Decimal weight;
    bool weighed; /* an option gave the weight */
    bool excluded, gives_edges;
    bool is_type;
    bool may_be_type;       /* by its local name alone */
    bool is_label;          /* by an option, or by default in RDF */
    bool named_label;       /* by an option */
    bool suggests_wikidata; /* it is of that vocabulary, and the preset is not in use */
} Meaning;

typedef enum { RULE_EXCLUDE, RULE_KEEP, RULE_TYPE, RULE_LABEL, RULE_WEIGHT } RuleKind;

typedef struct {
    RuleKind kind;
    Text predicate; /* as typed */
    Decimal weight;
} Rule;

enum { MEANING_CACHE_SIZE = 1024 };

typedef struct {
    const ReadOptions *options;
    bool wikidata; /* the preset */
    VECTOR(Rule) rules;
    uint64_t *matched; /* [rules.count] 1 once the rule has met its predicate */
    Prefixes customary;
    struct {
        uint64_t hash;
        Meaning meaning;
    } * cache; /* [MEANING_CACHE_SIZE] */
} Predicates;

/* Borrows the options. Close after a failure too. */
bool predicates_open(Predicates *predicates, const ReadOptions *options, Error *error);
void predicates_close(Predicates *predicates);

/* `declared` may be NULL. Call predicates_forget whenever it is another, or has changed. */
Meaning predicate_meaning(Predicates *predicates, const Prefixes *declared, Text predicate);
void predicates_forget(Predicates *predicates);

/* False for what the preset leaves out: statements, references, articles and the like. */
bool predicates_keep_subject(const Predicates *predicates, Text subject);

/* The option that a rule came from. */
const char *rule_flag(const Rule *rule);

#endif
