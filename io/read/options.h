/* What a user may say about the input. All is borrowed, and spelled as typed; zeroed means "detect
 * it". The readers check the values, and their messages name the flags given here. */
#ifndef STEIN_READ_OPTIONS_H
#define STEIN_READ_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

/* The values of an option that may be repeated. */
typedef struct {
    const char *const *items;
    size_t count;
} OptionList;

typedef struct {
    /* --input-format: auto, edges, csv, tsv, triples, dimacs, stp, metis, mtx, ntriples, nquads,
     * turtle or trig. */
    const char *format;
    /* --columns U,V[,W[,LABEL]]: by 1-based number or header name; W may be left empty. */
    const char *columns;
    const char *header;    /* --header: auto, yes or no */
    const char *delimiter; /* --delimiter: one character, "tab", or "space" for runs of blanks */
    const char *decimal;   /* --decimal: point or comma */
    const char *encoding;  /* --encoding: any name that iconv knows */
    /* --weights: cost, none, strength, confidence or confidence:MAX */
    const char *weights;
    bool skip_bad_lines; /* --skip-bad-lines: count them instead of stopping */

    OptionList labels; /* --labels FILE */

    /* RDF and triples. A predicate is an IRI, with or without angle brackets, a prefixed name or a
     * local name. */
    const char *base;              /* --base IRI: resolves relative IRIs, which otherwise stay so */
    OptionList exclude_predicates; /* --exclude-predicate P: gives neither edges nor text */
    OptionList keep_predicates;    /* --keep-predicate P: only these give edges */
    OptionList type_predicates;    /* --type-predicate P: in place of rdf:type */
    OptionList label_predicates;   /* --label-predicate P: in place of rdfs:label and its kin */
    OptionList predicate_weights;  /* --predicate-weight P=WEIGHT */
    bool keep_type_edges;          /* --keep-type-edges */
    const char *language;          /* --language TAGS: the labels to show, by preference: de,en */
    const char *preset;            /* --preset: wikidata */

    /* No flag: how much text a rank parses in one round; 0 for the default. Tests lower it. */
    size_t round_bytes;
} ReadOptions;

#endif
