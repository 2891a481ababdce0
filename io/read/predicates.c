#include "io/read/predicates.h"

#include "io/read/decimal.h"

const char *rule_flag(const Rule *rule) {
    static const char *const flags[] = {"--exclude-predicate", "--keep-predicate",
                                        "--type-predicate", "--label-predicate",
                                        "--predicate-weight"};
    return flags[rule->kind];
}

static bool split_weight(Rule *rule, Error *error) {
    Text typed = rule->predicate;
    const char *sign = strrchr(typed.bytes, '=');
    if (!sign || sign == typed.bytes ||
        decimal_parse(text_of(sign + 1), '.', &rule->weight) != DECIMAL_OK)
        return FAIL(error, ERROR_INPUT,
                    "--predicate-weight '%s': write PREDICATE=WEIGHT, with a "
                    "weight that is not negative",
                    typed.bytes);
    rule->predicate = text_between(typed.bytes, sign);
    return true;
}

static bool add_rules(Predicates *predicates, RuleKind kind, OptionList list, Error *error) {
    for (size_t at = 0; at < list.count; at++) {
        Rule rule = {.kind = kind, .predicate = text_of(list.items[at])};
        if (kind == RULE_WEIGHT && !split_weight(&rule, error)) return false;
        if (!VECTOR_PUSH(&predicates->rules, error, rule)) return false;
    }
    return true;
}

/* N-Triples declares no prefixes, but people still write rdfs:label. */
static bool declare_customary(Prefixes *prefixes, Error *error) {
    static const char *const known[][2] = {{"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
                                           {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
                                           {"owl", "http://www.w3.org/2002/07/owl#"},
                                           {"skos", "http://www.w3.org/2004/02/skos/core#"},
                                           {"foaf", "http://xmlns.com/foaf/0.1/"},
                                           {"dc", "http://purl.org/dc/elements/1.1/"},
                                           {"dcterms", "http://purl.org/dc/terms/"},
                                           {"wdt", "http://www.wikidata.org/prop/direct/"}};
    for (size_t at = 0; at < sizeof known / sizeof *known; at++)
        if (!prefixes_declare(prefixes, text_of(known[at][0]), text_of(known[at][1]), error))
            return false;
    return true;
}

bool predicates_open(Predicates *predicates, const ReadOptions *options, Error *error) {
    *predicates =
        (Predicates){.options = options,
                     .wikidata = options->preset && is_word(text_of(options->preset), "wikidata")};
    return add_rules(predicates, RULE_EXCLUDE, options->exclude_predicates, error) &&
           add_rules(predicates, RULE_KEEP, options->keep_predicates, error) &&
           add_rules(predicates, RULE_TYPE, options->type_predicates, error) &&
           add_rules(predicates, RULE_LABEL, options->label_predicates, error) &&
           add_rules(predicates, RULE_WEIGHT, options->predicate_weights, error) &&
           declare_customary(&predicates->customary, error) &&
           ALLOCATE_ZEROED(predicates->matched, predicates->rules.count, error) &&
           ALLOCATE_ZEROED(predicates->cache, MEANING_CACHE_SIZE, error);
}

void predicates_close(Predicates *predicates) {
    VECTOR_FREE(&predicates->rules);
    deallocate(predicates->matched);
    deallocate(predicates->cache);
    prefixes_free(&predicates->customary);
}

void predicates_forget(Predicates *predicates) {
    for (size_t at = 0; at < MEANING_CACHE_SIZE; at++)
        predicates->cache[at].hash = 0;
}

static bool names_predicate(const Predicates *predicates, const Prefixes *declared, Text typed,
                            Text predicate) {
    predicate = iri_without_brackets(predicate);
    Text iri, rest;
    if (text_equal(iri_without_brackets(typed), predicate) ||
        text_equal(typed, iri_local_name(predicate)))
        return true;
    return ((declared && prefixes_expand(declared, typed, &iri, &rest)) ||
            prefixes_expand(&predicates->customary, typed, &iri, &rest)) &&
           text_starts_with(predicate, iri) && text_equal(text_after(predicate, iri.length), rest);
}

/* By the path alone, so that other installations of Wikibase are served too. */
static bool is_direct_claim(Text predicate) {
    return text_holds(predicate, "/prop/direct/P");
}

static bool is_kept_from_wikidata(Text predicate) {
    return is_direct_claim(predicate) ||
           place_among(iri_local_name(predicate), "label preflabel altlabel description");
}

bool predicates_keep_subject(const Predicates *predicates, Text subject) {
    return !predicates->wikidata ||
           (text_holds(subject, "/entity/") && !text_holds(subject, "/entity/statement/"));
}

static bool is_type_by_default(const Predicates *predicates, Text predicate) {
    if (predicates->wikidata)
        return is_direct_claim(predicate) && is_word(iri_local_name(predicate), "p31");
    return names_predicate(predicates, NULL, text_of("rdf:type"), predicate);
}

static Meaning derive_meaning(Predicates *predicates, const Prefixes *declared, Text predicate) {
    const ReadOptions *options = predicates->options;
    Meaning meaning = {.weight = DECIMAL_ONE};
    bool met[RULE_WEIGHT + 1] = {0};
    for (size_t at = 0; at < predicates->rules.count; at++) {
        const Rule *rule = &predicates->rules.items[at];
        if (!names_predicate(predicates, declared, rule->predicate, predicate)) continue;
        predicates->matched[at] = 1;
        met[rule->kind] = true;
        if (rule->kind == RULE_WEIGHT) meaning.weight = rule->weight;
    }
    meaning.weighed = met[RULE_WEIGHT];
    bool is_named = met[RULE_KEEP] || met[RULE_TYPE] || met[RULE_LABEL] || met[RULE_WEIGHT];
    meaning.excluded = met[RULE_EXCLUDE] ||
                       (predicates->wikidata && !is_named && !is_kept_from_wikidata(predicate));
    meaning.suggests_wikidata =
        !predicates->wikidata && (text_holds(predicate, "//wikiba.se/ontology#") ||
                                  text_holds(predicate, "//www.wikidata.org/prop/"));
    meaning.is_type = options->type_predicates.count > 0
                          ? met[RULE_TYPE]
                          : is_type_by_default(predicates, predicate);
    meaning.may_be_type = options->type_predicates.count == 0 && !meaning.is_type &&
                          is_word(iri_local_name(predicate), "type");
    meaning.named_label = met[RULE_LABEL];
    meaning.is_label = options->label_predicates.count > 0
                           ? met[RULE_LABEL]
                           : place_among(iri_local_name(predicate), "label preflabel name title");
    bool by_default =
        meaning.is_type ? options->keep_type_edges : options->keep_predicates.count == 0;
    meaning.gives_edges = !meaning.excluded && (met[RULE_KEEP] || by_default);
    return meaning;
}

Meaning predicate_meaning(Predicates *predicates, const Prefixes *declared, Text predicate) {
    uint64_t hash = name_hash(predicate);
    size_t slot = hash % MEANING_CACHE_SIZE;
    if (predicates->cache[slot].hash != ~hash) {
        predicates->cache[slot].hash = ~hash;
        predicates->cache[slot].meaning = derive_meaning(predicates, declared, predicate);
    }
    return predicates->cache[slot].meaning;
}
