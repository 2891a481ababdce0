#include "io/read/summary.h"

#include "src/base/text.h"

#include <inttypes.h>
#include <stdio.h>

enum { COUNTS_SIZE = 512 };

static void add_count(char text[COUNTS_SIZE], uint64_t count, const char *noun, const char *fate) {
    size_t length = strlen(text);
    if (count > 0)
        snprintf(text + length, COUNTS_SIZE - length, "%s%" PRIu64 " %s%s%s", length ? ", " : "",
                 count, noun, plural(count, "", "s"), fate);
}

static void report_counts(const Reporter *reporter, const char *name, const Dialect *dialect,
                          const Tally *tally) {
    const uint64_t *counts = tally->counts;
    char text[COUNTS_SIZE] = "";
    if (format_is_rdf(dialect->format)) add_count(text, counts[COUNT_RECORDS], "triple", "");
    if (dialect->format == FORMAT_LABELS || dialect->format == FORMAT_NAMES)
        add_count(text, counts[COUNT_RECORDS], "row", "");
    add_count(text, counts[COUNT_EDGES], "edge", "");
    add_count(text, counts[COUNT_TEXTS], "text", "");
    add_count(text, counts[COUNT_TERMINALS], "terminal", "");
    add_count(text, counts[COUNT_PRIZES], "prize",
              " or vertex weights (for solve; an index keeps none)");
    add_count(text, counts[COUNT_ABSENT], "edge", " dropped as absent by weight");
    add_count(text, counts[COUNT_TYPES], "type triple",
              " kept as text only (see --keep-type-edges)");
    add_count(text, counts[COUNT_OWN_TYPES], "edge",
              " of a predicate 'type' that is not rdf:type (see --type-predicate)");
    add_count(text, counts[COUNT_LEFT_OUT], "triple", " left out by predicate");
    add_count(text, counts[COUNT_WITHOUT_ENDS], "row", " without ends dropped");
    add_count(text, counts[COUNT_COMMENTS], "comment line", " among the rows");
    add_count(text, counts[COUNT_HEADERS], "repeated header", " dropped");
    report(reporter, REPORT_NOTE, "%s: %s%s", name, dialect->description, tally->description);
    report(reporter, REPORT_NOTE, "%s: read %s", name,
           *text                             ? text
           : dialect->format == FORMAT_NAMES ? "no rows"
                                             : "no edges");
    if (dialect->spaces.apart)
        report(reporter, REPORT_NOTE,
               "%s: ids of different things are kept apart, so the ends are named %s:ID and %s:ID",
               name, dialect->spaces.names[0], dialect->spaces.names[1]);
    if (counts[COUNT_WIKIDATA] > 0)
        report(reporter, REPORT_NOTE,
               "%s: this is the vocabulary of Wikidata, where ranks, references and classes join "
               "unrelated "
               "items; --preset wikidata keeps only the direct claims as edges",
               name);
}

static void warn(const Reporter *reporter, const char *name, uint64_t count, const char *noun,
                 const char *fate) {
    char text[COUNTS_SIZE] = "";
    add_count(text, count, noun, fate);
    if (count > 0) report(reporter, REPORT_WARNING, "%s: %s", name, text);
}

void report_file(const Reporter *reporter, const char *name, const Dialect *dialect,
                 const Tally *tally) {
    const uint64_t *counts = tally->counts;
    report_counts(reporter, name, dialect, tally);
    if (*dialect->warning) report(reporter, REPORT_WARNING, "%s: %s", name, dialect->warning);
    if (*tally->warning) report(reporter, REPORT_WARNING, "%s: %s", name, tally->warning);
    if (counts[COUNT_SKIPPED] > 0)
        report(reporter, REPORT_WARNING,
               "%s: skipped %" PRIu64 " bad line%s, the first at line %" PRIu64, name,
               counts[COUNT_SKIPPED], plural(counts[COUNT_SKIPPED], "", "s"), tally->first_skipped);
    warn(reporter, name, counts[COUNT_REPAIRED], "byte",
         " not in UTF-8, assumed to be Windows-1252; name another encoding with --encoding");
    warn(reporter, name, counts[COUNT_PLACEHOLDERS], "row",
         " with a placeholder such as '-' for an end gave no edge; if that is a name, put "
         "quotes around that end alone");
    warn(reporter, name, counts[COUNT_DIRECTED], "directed arc", " read as undirected");
    if (counts[COUNT_UNWEIGHTED] < counts[COUNT_RECORDS])
        warn(reporter, name, counts[COUNT_UNWEIGHTED],
             dialect->format == FORMAT_TABLE ? "row" : "edge",
             " without the weight that others have; assumed to weigh 1");
    uint64_t lines = counts[COUNT_EDGES] + counts[COUNT_SKIPPED] + counts[COUNT_ABSENT] +
                     counts[COUNT_PLACEHOLDERS];
    if (dialect->declared ? counts[COUNT_EDGES] > dialect->edges : lines < dialect->hinted_edges)
        report(reporter, REPORT_WARNING,
               "%s: the file speaks of %" PRIu64 " edges, but holds %" PRIu64 "%s", name,
               dialect->declared ? dialect->edges : dialect->hinted_edges, counts[COUNT_EDGES],
               dialect->declared ? "" : "; it may be truncated");
}

/* Spark and Hadoop write several for each part, which must not crowd out the other names. */
static bool is_job_marker(Text path) {
    const char *slash = memrchr(path.bytes, '/', path.length);
    Text name = slash ? text_between(slash + 1, text_end(path)) : path;
    return starts_with_word(name, "_success") || starts_with_word(name, "_committed_") ||
           starts_with_word(name, "_started_") ||
           (name.length > 4 && is_word(text_after(name, name.length - 4), ".crc"));
}

void report_left_out(const Reporter *reporter, const TextList *paths) {
    enum { NAMED = 10 };
    uint64_t markers = 0, others = 0;
    for (size_t at = 0; at < text_list_count(paths); at++) {
        Text path = text_list_get(paths, at);
        if (is_job_marker(path))
            markers++;
        else if (others++ < NAMED)
            report(reporter, REPORT_NOTE, "%s: left out, as no file of data", SHELL_WORD(path));
    }
    char text[COUNTS_SIZE] = "";
    add_count(text, others > NAMED ? others - NAMED : 0, "more such file", "");
    add_count(text, markers, "marker", " such as _SUCCESS or .crc");
    if (*text) report(reporter, REPORT_NOTE, "left out %s", text);
}
