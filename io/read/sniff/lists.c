/* Detects adjacency lists and SIF. They look much like tables, so they are assumed only on a clear
 * sign: an extension, the comment that networkx writes, or the relations pp and pd. */
#include "io/read/sniff/families.h"
#include "io/read/sniff/sample.h"

/* As Cytoscape has it: one tab anywhere, and names may hold blanks. */
static char list_delimiter(const Sniffer *sniffer) {
    Text option = option_text(sniffer->options->delimiter);
    if (option.length > 0) return delimiter_named(option);
    return text_find(sniffer->head, '\t') ? '\t' : ' ';
}

static bool looks_like_sif(const Sniffer *sniffer) {
    bool named_so = has_extension(sniffer, "sif"), has_edge = false;
    char delimiter = list_delimiter(sniffer);
    for (Text rest = sniffer->head, line; take_content(&rest, "#", &line, &(uint64_t){0});) {
        Fields fields = fields_of(line, delimiter);
        Field source, relation, target;
        if (!take_field(&fields, &source) || !take_field(&fields, &relation)) continue;
        if (!take_field(&fields, &target) || is_number(relation.text) ||
            (is_number(target.text) && !is_number(source.text) && !named_so) ||
            !(named_so || place_among(relation.text, "pp pd")))
            return false;
        has_edge = true;
    }
    return has_edge;
}

/* networkx opens the file with its command line and "# GMT date". With braces it is another of its
 * formats. */
static bool looks_like_adjacency(const Sniffer *sniffer) {
    Text rest = sniffer->head, line;
    bool stamped =
        text_opens_with(rest, "#") && take_line(&rest, &line) && starts_with_word(rest, "# gmt ");
    return (stamped || has_extension(sniffer, "adjlist")) && !text_find(sniffer->head, '{');
}

bool looks_like_lists(const Sniffer *sniffer) {
    return !sniffer->options->columns && (looks_like_adjacency(sniffer) || looks_like_sif(sniffer));
}

bool sniff_lists(Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    bool related = format_is_among(sniffer, "sif") ||
                   (!format_is_among(sniffer, "adjlist") && !looks_like_adjacency(sniffer));
    dialect->format = FORMAT_LISTS;
    dialect->punctuation.delimiter = list_delimiter(sniffer);
    dialect->columns.label = related ? 1 : NO_COLUMN;
    if (dialect->punctuation.delimiter == ' ' && text_holds(sniffer->head, "\xC2\xA0"))
        warn(sniffer, "no-break spaces are taken as parts of names; where they separate names, "
                      "replace them by blanks");
    describe(sniffer, "%s; no weights",
             related ? "SIF: a vertex, a relation and its targets on each line"
                     : "adjacency lists: a vertex and its neighbours on each line");
    return true;
}
