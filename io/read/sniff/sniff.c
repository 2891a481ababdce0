#include "io/read/sniff/sniff.h"

#include "io/read/encoding.h"
#include "io/read/parse.h"
#include "io/read/sniff/documents.h"
#include "io/read/sniff/families.h"

enum { HEAD_BYTES = 1 << 16 };

static bool has_content(Text head) {
    Text line;
    while (take_content(&head, "#%", &line, &(uint64_t){0}))
        if (!is_word(take_word(&line), "c")) return true;
    return false;
}

static bool is_binary(Text head) {
    size_t controls = 0, length = head.length < 4096 ? head.length : 4096;
    for (size_t at = 0; at < length; at++)
        controls +=
            (unsigned char)head.bytes[at] < ' ' && !is_one_of(head.bytes[at], "\t\n\r\f\033");
    return controls > 8 && controls > length / 32;
}

static bool copy_lines(Sniffer *sniffer, Text raw, Buffer *head) {
    head->count = 0;
    if (!buffer_append(head, raw.bytes, raw.length, sniffer->error)) return false;
    unify_line_ends(head, 0, &(bool){false});
    size_t whole = whole_records(text_in(head), (Punctuation){.delimiter = ' '});
    if (!sniffer->complete && whole > 0) head->count = whole;
    return whole == head->count || buffer_append(head, "\n", 1, sniffer->error);
}

/* A copy of the first whole lines, as a parser would see them, reaching past any comments. */
static bool copy_head(Input *input, Sniffer *sniffer, Buffer *head) {
    for (size_t count = HEAD_BYTES;; count *= 2) {
        if (!input_fill(input, count + 1, sniffer->error)) return false;
        Text raw = text_in(&input->text);
        sniffer->complete = raw.length <= count;
        if (!sniffer->complete) raw.length = count + 1;
        bool has_line = text_find(raw, '\n') || text_find(raw, '\r');
        if (sniffer->complete || has_line || is_binary(raw) || opens_document(raw) ||
            format_is_among(sniffer, DOCUMENT_FORMATS)) {
            if (!copy_lines(sniffer, raw, head)) return false;
            if (sniffer->complete || count >= LINE_LIMIT || has_content(text_in(head))) break;
        } else if (count >= LINE_LIMIT) {
            Reading place = {.name = sniffer->name, .line = 1, .error = sniffer->error};
            return check_line_length(&place, raw.length);
        }
    }
    return sniffer->options->encoding || repair_utf8(head, &(uint64_t){0}, sniffer->error);
}

static bool refuse(Sniffer *sniffer, UnreadFormat format) {
    return refuse_unread(sniffer->name, format, sniffer->error);
}

static bool sniff_graph(Sniffer *sniffer) {
    static const struct {
        const char *names;
        bool (*looks_like)(const Sniffer *);
        bool (*sniff)(Sniffer *);
    } families[] = {{DOCUMENT_FORMATS, looks_like_document, sniff_document},
                    {"mtx", looks_like_matrix, sniff_matrix},
                    {"stp", looks_like_stp, sniff_stp},
                    {"dimacs", looks_like_dimacs, sniff_dimacs},
                    {"tntp", looks_like_tntp, sniff_tntp},
                    {"ntriples nquads turtle trig", looks_like_rdf, sniff_rdf},
                    {"sif adjlist", looks_like_lists, sniff_lists},
                    {"metis", looks_like_metis, sniff_metis}};
    bool forced = option_text(sniffer->options->format).length > 0;
    UnreadFormat unread = forced ? UNREAD_NONE : find_unread_document(sniffer->head);
    if (unread) return refuse(sniffer, unread);
    for (size_t at = 0; at < sizeof families / sizeof *families; at++)
        if (forced ? format_is_among(sniffer, families[at].names)
                   : families[at].looks_like(sniffer))
            return families[at].sniff(sniffer);
    return is_binary(sniffer->head) ? refuse(sniffer, UNREAD_BINARY) : sniff_table(sniffer);
}

static bool check_conversion(Sniffer *sniffer) {
    const Dialect *dialect = sniffer->dialect;
    if (!weights_are_converted(&dialect->weights)) return true;
    if (dialect->columns.weight == NO_COLUMN &&
        (dialect->format != FORMAT_TABLE || dialect->width > 0))
        return FAIL(sniffer->error, ERROR_INPUT,
                    "%s: --weights has nothing to convert, since this is %s%s", sniffer->name,
                    dialect->description,
                    dialect->format == FORMAT_TABLE ? "; name the column with --columns" : "");
    const char *most = strchr(sniffer->options->weights, ':');
    if (dialect->weights.meaning == WEIGHTS_STRENGTH)
        describe(sniffer, "; a strength x costs 1/x");
    else
        describe(sniffer, "; a confidence p costs -ln(p%s%s)", most ? "/" : "",
                 most ? most + 1 : "");
    return true;
}

/* Where over a quarter of the first lines are bad, the dialect is at fault, and skipping them is no
 * remedy. */
static bool try_first_lines(Sniffer *sniffer) {
    enum { TRIAL_BYTES = 1 << 13 };
    Dialect *dialect = sniffer->dialect;
    if (sniffer->options->skip_bad_lines ||
        !(format_is_divisible(dialect->format) || format_keeps_returns(dialect->format)))
        return true;
    ReadOptions options = *sniffer->options;
    options.skip_bad_lines = true;
    Predicates predicates;
    Error fault = {0};
    Reading reading = {.name = sniffer->name,
                       .dialect = dialect,
                       .options = &options,
                       .sink = discarding_sink(),
                       .predicates = &predicates,
                       .error = &fault};
    Text start = {sniffer->head.bytes, count_min(sniffer->head.length, TRIAL_BYTES)};
    Buffer chunk = {0};
    bool ok =
        predicates_open(&predicates, &options, &fault) &&
        buffer_append(&chunk, start.bytes, whole_records(start, dialect->punctuation), &fault) &&
        parse_begin(&reading) && parse_chunk(&reading, &chunk, (Extent){0});
    parse_end(&reading);
    predicates_close(&predicates);
    deallocate(chunk.items);
    const uint64_t *counts = reading.tally.counts;
    uint64_t bad = counts[COUNT_SKIPPED],
             good = count_max(counts[COUNT_RECORDS], counts[COUNT_EDGES]);
    dialect->offers_no_skipping = 3 * bad > good && (bad > 1 || good == 0);
    if (ok || !error_is_of_memory(&fault)) return true;
    *sniffer->error = fault;
    return false;
}

static bool sniff_side_table(Sniffer *sniffer, Contents contents) {
    if (is_binary(sniffer->head)) return refuse(sniffer, UNREAD_BINARY);
    if (find_unread_document(sniffer->head) == UNREAD_HTML) return refuse(sniffer, UNREAD_HTML);
    if (contents == CONTENTS_LABELS) return sniff_labels(sniffer);
    return contents == CONTENTS_PRIZES ? sniff_prizes(sniffer) : sniff_terminals(sniffer);
}

bool sniff(Input *input, Contents contents, const ReadOptions *options, Dialect *dialect,
           Error *error) {
    const Source *source = &input->source;
    *dialect = (Dialect){.punctuation.delimiter = ' ',
                         .point = '.',
                         .columns.weight = NO_COLUMN,
                         .size = source->size};
    if (!weight_kind_parse(options->weights, &dialect->weights, error)) return false;
    Sniffer sniffer = {
        .name = source->name, .options = options, .dialect = dialect, .error = error};
    Buffer head = {0};
    UnreadFormat unread = unread_by_magic(text_in(&input->text));
    bool ok = unread ? refuse(&sniffer, unread) : copy_head(input, &sniffer, &head);
    sniffer.head = text_in(&head);
    ok = ok && (contents == CONTENTS_GRAPH ? sniff_graph(&sniffer) && check_conversion(&sniffer) &&
                                                 try_first_lines(&sniffer)
                                           : sniff_side_table(&sniffer, contents));
    deallocate(head.items);
    if (source->codec) describe(&sniffer, "; %s", source->codec->name);
    if (*input->encoding) describe(&sniffer, "; %s", input->encoding);
    dialect->seekable = !source->codec && !source->supplier.read && !*input->encoding &&
                        text_find(text_in(&input->text), '\n');
    if (!ok) source_find_damage(&input->source, error);
    return ok;
}
