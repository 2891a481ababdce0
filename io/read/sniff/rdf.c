/* Content decides between RDF and the rest. Among the RDF syntaxes, which overlap, an extension
 * holds unless the content plainly contradicts it, so that a stray line is an error. */
#include "io/read/formats/formats.h"
#include "io/read/sniff/families.h"

/* Lines of each kind in the head. */
typedef struct {
    size_t lines, triples, quads, directives;
    size_t continued;  /* that leave a statement of Turtle open */
    size_t statements; /* that begin with a term of RDF and end with a full stop */
    size_t graphs;     /* that open a graph of TriG */
    size_t suggestive; /* that hold an IRI or end with a full stop */
} Evidence;

static bool is_directive(Text line) {
    if (starts_with_word(line, "@prefix") || starts_with_word(line, "@base"))
        return text_find(line, '<') != NULL;
    Text key = take_word(&line), next = take_word(&line);
    if (is_word(key, "base")) return text_opens_with(next, "<");
    return is_word(key, "prefix") && text_find(next, ':') &&
           (text_find(next, '<') || text_opens_with(text_trim(line), "<"));
}

static Evidence gather_evidence(const Sniffer *sniffer, size_t most_lines) {
    Evidence seen = {0};
    Text rest = sniffer->head, line;
    for (; seen.lines < most_lines && take_content(&rest, "#", &line, &(uint64_t){0});
         seen.lines++) {
        size_t terms = ntriples_count_terms(line);
        seen.triples += terms == 3;
        seen.quads += terms == 4;
        if (terms > 0) continue;
        bool opens_with_term = text_opens_with(line, "<[({") || starts_with_word(line, "_:");
        bool holds_iri = text_find(line, '<') && text_find(line, '>');
        seen.directives += is_directive(line);
        seen.continued += opens_with_term && holds_iri && text_closes_with(line, ";,[(");
        seen.statements += opens_with_term && holds_iri && text_closes_with(line, ".}");
        seen.graphs += text_closes_with(line, "{") && (holds_iri || seen.directives > 0);
        seen.suggestive += holds_iri || text_closes_with(line, ".;") || text_opens_with(line, "@");
    }
    return seen;
}

bool looks_like_rdf(const Sniffer *sniffer) {
    Evidence seen = gather_evidence(sniffer, 20);
    if (has_extension(sniffer, "nt nq ttl trig n3") && (seen.suggestive > 0 || seen.lines == 0))
        return true;
    return seen.triples + seen.quads + seen.directives + seen.continued + seen.statements +
               seen.graphs >
           0;
}

static Format choose_syntax(const Sniffer *sniffer, const Evidence *seen) {
    size_t valid = seen->triples + seen->quads;
    bool turtle = (seen->directives > 0 && seen->lines > seen->directives) ||
                  (seen->continued > 0 && seen->continued > valid);
    if (seen->graphs > 0 && valid < seen->lines / 2 + 1) return FORMAT_TRIG;
    if (has_extension(sniffer, "trig")) return seen->quads > 1 ? FORMAT_NQUADS : FORMAT_TRIG;
    if (has_extension(sniffer, "ttl n3"))
        return seen->quads > 1 && !turtle ? FORMAT_NQUADS : FORMAT_TURTLE;
    if (!turtle && has_extension(sniffer, "nq")) return FORMAT_NQUADS;
    if (!turtle && has_extension(sniffer, "nt"))
        return seen->quads > 1 ? FORMAT_NQUADS : FORMAT_NTRIPLES;
    /* Without an extension: N-Quads includes N-Triples, and TriG includes Turtle. */
    bool by_lines =
        !turtle && valid > 0 &&
        (seen->quads > 0 || seen->directives + seen->continued + seen->statements == 0 ||
         sniffer->options->skip_bad_lines);
    return by_lines ? FORMAT_NQUADS : FORMAT_TRIG;
}

bool sniff_rdf(Sniffer *sniffer) {
    Evidence seen = gather_evidence(sniffer, 1000);
    size_t forced =
        place_among(option_text(sniffer->options->format), "ntriples nquads turtle trig");
    Format format = forced ? (Format)(FORMAT_NTRIPLES + forced - 1) : choose_syntax(sniffer, &seen);
    sniffer->dialect->format = format;
    bool plain = !forced && !has_extension(sniffer, "nq trig") && seen.quads + seen.graphs == 0;
    if (format_keeps_returns(format))
        describe(sniffer, "RDF in %s", format == FORMAT_TURTLE || plain ? "Turtle" : "TriG");
    else
        describe(sniffer, "RDF in %s",
                 format == FORMAT_NTRIPLES || plain ? "N-Triples" : "N-Quads");
    return true;
}
