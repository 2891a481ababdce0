#include "tests/support/transcript.h"

#include "src/team/texts.h"
#include "tests/support/suite.h"

#include <inttypes.h>

static bool add_item(void *context, const char *kind, const Text *parts, size_t count,
                     Error *error) {
    TextList *items = &((Transcript *)context)->items;
    bool ok = buffer_append(&items->bytes, kind, strlen(kind), error);
    for (size_t at = 0; ok && at < count; at++)
        ok = buffer_append(&items->bytes, "|", at > 0, error) &&
             buffer_append(&items->bytes, parts[at].bytes, parts[at].length, error);
    return ok && text_list_close(items, error);
}

static void on_iris(void *context) {
    ((Transcript *)context)->iris = true;
}

static bool on_vertex(void *context, Text name, Error *error) {
    return add_item(context, "vertex ", &name, 1, error);
}

static bool on_edge(void *context, Text from, Text to, Decimal weight, Text label, Error *error) {
    char number[PRIZE_TEXT_SIZE];
    prize_text((Prize){.size = weight}, number);
    Text parts[] = {from, to, text_of(number), label};
    return add_item(context, "", parts, label.length ? 4 : strcmp(number, "1") != 0 ? 3 : 2, error);
}

static bool on_text(void *context, Text vertex, Text text, TextRole role, Error *error) {
    char kind[16];
    snprintf(kind, sizeof kind, "label%d ", role);
    return add_item(context,
                    role == TEXT_LABEL   ? "label "
                    : role == TEXT_PLAIN ? "text "
                                         : kind,
                    (Text[]){vertex, text}, 2, error);
}

static bool on_annotation(void *context, Text vertex, Text text, TextRole role, Error *error) {
    return add_item(context, role != TEXT_PLAIN ? "annotation label " : "annotation text ",
                    (Text[]){vertex, text}, 2, error);
}

static bool on_prefix(void *context, Text prefix, Text iri, Error *error) {
    return add_item(context, "prefix ", (Text[]){prefix, iri}, 2, error);
}

static bool on_terminal(void *context, Text name, Error *error) {
    return add_item(context, "terminal ", &name, 1, error);
}

const char *prize_text(Prize prize, char text[PRIZE_TEXT_SIZE]) {
    snprintf(text, PRIZE_TEXT_SIZE, "%s%" PRIu64 "e%d", prize.negative ? "-" : "",
             prize.size.digits, prize.size.exponent);
    if (prize.size.exponent == 0) *strchr(text, 'e') = '\0';
    return text;
}

static bool on_prize(void *context, Text name, Prize prize, bool maximum_weight, Error *error) {
    char text[PRIZE_TEXT_SIZE];
    return add_item(context, maximum_weight ? "weight " : "prize ",
                    (Text[]){name, text_of(prize_text(prize, text))}, 2, error);
}

static bool on_eliminate(void *context, Text name, Error *error) {
    return add_item(context, "eliminate ", &name, 1, error);
}

/* Ranks that are out of step would add something else to the sum. */
static bool on_synchronize(void *context, Error *error) {
    (void)context;
    uint64_t token = 0x5717;
    if (!team_sum(test_team(), &token, 1, error)) return false;
    REQUIRE(token == 0x5717 * test_team()->size);
    return true;
}

static void on_report(void *context, ReportKind kind, const char *text) {
    Buffer *notes = &((Transcript *)context)->notes;
    Error error;
    if (kind == REPORT_PROGRESS) return;
    REQUIRE_OK(buffer_append(notes, text, strlen(text), &error) &&
                   buffer_append(notes, "\n", 1, &error),
               &error);
}

static void sort_items(Transcript *transcript) {
    Error error;
    Text *texts;
    size_t count = text_list_count(&transcript->items);
    REQUIRE_OK(ALLOCATE(texts, count, &error), &error);
    for (size_t at = 0; at < count; at++)
        texts[at] = text_list_get(&transcript->items, at);
    texts_sort(texts, count);
    for (size_t at = 0; at < count; at++)
        REQUIRE_OK(
            buffer_append(&transcript->sorted, "; ", at ? 2 : 0, &error) &&
                buffer_append(&transcript->sorted, texts[at].bytes, texts[at].length, &error),
            &error);
    deallocate(texts);
}

Transcript transcribe(const char *const *paths, size_t count, const ReadOptions *options) {
    Transcript transcript = {0};
    GraphSink sink = {&transcript, on_iris,       on_vertex,     on_edge,
                      on_text,     on_annotation, on_prefix,     on_terminal,
                      on_prize,    on_eliminate,  on_synchronize};
    bool ok = read_graph(test_team(), paths, count, options ? options : &(ReadOptions){0}, &sink,
                         &(Reporter){on_report, &transcript}, &transcript.error);
    transcript.ok = team_agree(test_team(), ok, &transcript.error);
    Error error;
    REQUIRE_OK(text_list_gather(&transcript.items, test_team(), &error), &error);
    sort_items(&transcript);
    REQUIRE_OK(buffer_append(&transcript.sorted, "", 1, &error) &&
                   buffer_append(&transcript.notes, "", 1, &error),
               &error);
    return transcript;
}

void transcript_free(Transcript *transcript) {
    text_list_free(&transcript->items);
    deallocate(transcript->sorted.items);
    deallocate(transcript->notes.items);
}

Path share_file(const Path *directory, const char *name, Text contents) {
    Path path = path_in(directory, name);
    meet_ranks();
    if (test_team()->rank == 0) {
        remove(path.text);
        FILE *file = fopen(path.text, "wb");
        REQUIRE(file && fwrite(contents.bytes, 1, contents.length, file) == contents.length);
        REQUIRE(fclose(file) == 0);
    }
    meet_ranks();
    return path;
}

static void check_outcome(const ReadCase *test, const Transcript *transcript) {
    const char *items = text_in(&transcript->sorted).bytes,
               *notes = text_in(&transcript->notes).bytes;
    bool right = test->refusal ? !transcript->ok && strstr(transcript->error.message, test->refusal)
                               : transcript->ok && strcmp(items, test->items) == 0 &&
                                     (!test->note || strstr(notes, test->note));
    if (!right && test_team()->rank == 0)
        fprintf(stderr, "\n%s\nexpected: %s [%s]\ngot:      %s\n%s", test->contents,
                test->refusal ? test->refusal : test->items, test->note ? test->note : "",
                transcript->ok ? items : transcript->error.message, notes);
    CU_ASSERT(right);
}

void check_read_cases(const ReadCase *cases, size_t count) {
    Path directory = scratch_create();
    for (const ReadCase *test = cases; test < cases + count; test++) {
        Text contents = {test->contents, test->length ? test->length : strlen(test->contents)};
        Path path = share_file(&directory, test->name ? test->name : "input", contents);
        for (ReadOptions options = test->options; options.round_bytes <= 7;
             options.round_bytes += 7) {
            Transcript transcript = transcribe(&(const char *){path.text}, 1, &options);
            check_outcome(test, &transcript);
            transcript_free(&transcript);
        }
    }
    scratch_remove(&directory);
}
