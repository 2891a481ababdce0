#include "io/read/check_options.h"

#include "io/read/iri.h"
#include "io/read/language.h"
#include "io/read/sniff/columns.h"
#include "io/read/weight_kind.h"

static bool check_choice(const char *flag, const char *value, const char *choices, Error *error) {
    return option_text(value).length == 0 || place_among(text_of(value), choices) ||
           FAIL(error, ERROR_INPUT, "%s '%s' is not one of: auto %s", flag, value, choices);
}

bool check_read_options(const ReadOptions *options, Error *error) {
    Text names[COLUMN_ROLES], delimiter = option_text(options->delimiter);
    if (options->columns && !split_columns_option(options->columns, names))
        return FAIL(error, ERROR_INPUT,
                    "--columns '%s': write U,V or U,V,W or U,V,W,LABEL, by "
                    "number or header name",
                    options->columns);
    bool one_byte = delimiter.length == 1 && (unsigned char)delimiter.bytes[0] < 0x80;
    if (delimiter.length > 0 && !place_among(delimiter, "tab \\t space") &&
        (!one_byte || text_opens_with(delimiter, "\"\n\r")))
        return FAIL(error, ERROR_INPUT,
                    "--delimiter '%s': give one ASCII character other than a "
                    "quote, or tab, or space",
                    options->delimiter);
    if (options->base && !iri_has_scheme(iri_without_brackets(text_of(options->base))))
        return FAIL(error, ERROR_INPUT,
                    "--base '%s': give an absolute IRI, such as "
                    "http://example.org/",
                    options->base);
    return check_choice("--input-format", options->format,
                        "edges csv tsv triples sif adjlist tntp dimacs stp metis mtx graphml gexf "
                        "gml pajek json "
                        "ntriples nquads turtle trig rdfxml",
                        error) &&
           check_choice("--header", options->header, "yes no", error) &&
           check_choice("--decimal", options->decimal, "point comma", error) &&
           weight_kind_parse(options->weights, &(WeightKind){0}, error) &&
           check_languages(options->language, error) &&
           check_choice("--preset", options->preset, "wikidata", error);
}
