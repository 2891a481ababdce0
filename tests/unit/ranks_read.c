/* However the ranks divide a file, they must find what one rank finds in one round. */
#include "io/read/parse.h"
#include "src/base/random.h"
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#include <stdarg.h>
#include <unistd.h>
#include <zlib.h>

enum { ROWS = 600, ROUND_BYTES = 700 };
typedef enum { PLAIN, GZIPPED, PIPED, CARRIERS } Carrier;

static void put(Buffer *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
static void put(Buffer *text, const char *format, ...) {
    char line[256];
    Error error;
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): a known false alarm of clang-tidy 14 */
    int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    REQUIRE_OK(buffer_append(text, line, (size_t)length, &error), &error);
}

static Path share_gzipped(const Path *directory, const char *name, Text contents) {
    Path path = share_file(directory, name, text_of(""));
    if (test_team()->rank == 0) {
        gzFile file = gzopen(path.text, "wb0");
        REQUIRE(file && gzwrite(file, contents.bytes, (unsigned)contents.length) > 0);
        REQUIRE(gzclose(file) == Z_OK);
    }
    meet_ranks();
    return path;
}

/* Only rank 0 has the contents on its standard input. They must fit the pipe. */
static void feed_standard_input(Text contents) {
    int ends[2];
    if (test_team()->rank > 0) return;
    REQUIRE(pipe(ends) == 0 && contents.length < 60000);
    REQUIRE(write(ends[1], contents.bytes, contents.length) == (ssize_t)contents.length);
    REQUIRE(dup2(ends[0], STDIN_FILENO) >= 0 && close(ends[0]) == 0 && close(ends[1]) == 0);
}

static Transcript read_carried(Text contents, Carrier carrier, ReadOptions options) {
    Path directory = scratch_create();
    Path path = (carrier == GZIPPED ? share_gzipped : share_file)(&directory, "input", contents);
    if (carrier == PIPED) feed_standard_input(contents);
    options.round_bytes = ROUND_BYTES;
    Transcript transcript =
        transcribe(&(const char *){carrier == PIPED ? "-" : path.text}, 1, &options);
    scratch_remove(&directory);
    return transcript;
}

/* A file, and the items that it should give. */
typedef struct {
    Buffer text;
    TextList items;
} Sample;

static void expect(Sample *sample) {
    Error error;
    REQUIRE_OK(text_list_close(&sample->items, &error), &error);
}

static void check_sample(Sample *sample) {
    Error error;
    size_t count = text_list_count(&sample->items);
    REQUIRE_OK(text_list_sort(&sample->items, &error), &error);
    for (Carrier carrier = PLAIN; carrier < CARRIERS; carrier++) {
        Transcript transcript = read_carried(text_in(&sample->text), carrier, (ReadOptions){0});
        REQUIRE_OK(transcript.ok, &transcript.error);
        CU_ASSERT(text_list_count(&transcript.items) == count);
        REQUIRE_OK(text_list_sort(&transcript.items, &error), &error);
        CU_ASSERT(text_equal(text_in(&transcript.items.bytes), text_in(&sample->items.bytes)));
        transcript_free(&transcript);
    }
    deallocate(sample->text.items);
    text_list_free(&sample->items);
}

static void tables_with_any_line_ends(void) {
    static const char *const ends[] = {"\n", "\n", "\n", "\r\n", "\r", "\n\n", "\n# c\n"};
    Random random = {1};
    Sample sample = {0};
    put(&sample.text, "\xEF\xBB\xBF"
                      "from to weight\n");
    for (unsigned row = 0; row < ROWS; row++) {
        put(&sample.text, "n%u m%u %u1.50%s", row, row % 7, row, ends[random_below(&random, 7)]);
        put(&sample.items.bytes, "n%u|m%u|%u5e-1", row, row % 7, 10 * row + 1);
        expect(&sample);
    }
    check_sample(&sample);
}

/* The breaks begin far down, and hide lines that look like rows. */
static void quoted_line_breaks(void) {
    Sample sample = {0};
    for (unsigned row = 0; row < ROWS; row++) {
        const char *name = row > ROWS / 2 ? "x\n1,2\n3,4\ny" : "x";
        put(&sample.text, "%u,\"%s\"\n", row, name);
        put(&sample.items.bytes, "%u|%s", row, name);
        expect(&sample);
    }
    check_sample(&sample);
}

static void metis_with_comments(void) {
    Sample sample = {0};
    put(&sample.text, "%% a ring\n%u %u\n", ROWS, ROWS);
    for (unsigned vertex = 1; vertex <= ROWS; vertex++) {
        unsigned next = vertex % ROWS + 1;
        put(&sample.text, "%s%u %u\n", vertex % 9 ? "" : "% c\n", (vertex + ROWS - 2) % ROWS + 1,
            next);
        put(&sample.items.bytes, "%u|%u", next == 1 ? 1 : vertex, next == 1 ? vertex : next);
        expect(&sample);
    }
    check_sample(&sample);
}

static void rdf_by_lines_and_by_statements(void) {
    for (int turtle = 0; turtle < 2; turtle++) {
        Sample sample = {0};
        for (unsigned row = 0; row < ROWS; row++) {
            put(&sample.text, turtle ? "_:b%u <p> <o%u> ;\n.\n" : "_:b%u <p> <o%u> .\n", row, row);
            put(&sample.items.bytes, "_:b%u|o%u|1|p", row, row);
            expect(&sample);
        }
        check_sample(&sample);
    }
}

static Buffer arcs_with_faults(unsigned first_fault) {
    Buffer text = {0};
    put(&text, "p sp 999 %u\n", ROWS);
    for (unsigned line = 2; line < ROWS + 2; line++)
        put(&text, "a %u 1 %s\n", line, line >= first_fault && line % 50 == 0 ? "x" : "7");
    return text;
}

static void the_first_bad_line_is_named(void) {
    Buffer text = arcs_with_faults(350);
    for (Carrier carrier = PLAIN; carrier < CARRIERS; carrier++) {
        Transcript strict = read_carried(text_in(&text), carrier, (ReadOptions){0});
        CU_ASSERT(!strict.ok && strstr(strict.error.message, "input:350: the weight 'x'"));
        Transcript lax =
            read_carried(text_in(&text), carrier, (ReadOptions){.skip_bad_lines = true});
        CU_ASSERT(lax.ok && text_list_count(&lax.items) == ROWS - 6);
        CU_ASSERT(strstr(text_in(&lax.notes).bytes, "skipped 6 bad lines, the first at line 350") !=
                  NULL);
        transcript_free(&strict);
        transcript_free(&lax);
    }
    deallocate(text.items);
}

/* The archive is stored, not deflated, so a changed byte is a bad line before it is a bad sum. */
static void damage_is_named_before_the_bad_line_it_makes(void) {
    Buffer text = {0};
    for (unsigned row = 0; row < 40000; row++)
        put(&text, "1 2 3\n");
    Path directory = scratch_create(), path = share_gzipped(&directory, "input", text_in(&text));
    if (test_team()->rank == 0) {
        FILE *file = fopen(path.text, "r+b");
        REQUIRE(file && fseek(file, 1500, SEEK_SET) == 0 && fputs("xxxxxxxxxxxx", file) >= 0);
        REQUIRE(fclose(file) == 0);
    }
    meet_ranks();
    Transcript transcript =
        transcribe(&(const char *){path.text}, 1, &(ReadOptions){.round_bytes = ROUND_BYTES});
    CU_ASSERT(!transcript.ok && strstr(transcript.error.message, "archive is corrupt"));
    transcript_free(&transcript);
    scratch_remove(&directory);
    deallocate(text.items);
}

static void files_are_read_side_by_side(void) {
    Buffer good = arcs_with_faults(2 * ROWS), late = arcs_with_faults(600),
           early = arcs_with_faults(1);
    Path directory = scratch_create();
    Path a = share_gzipped(&directory, "good", text_in(&good));
    Path b = share_gzipped(&directory, "late", text_in(&late));
    Path c = share_gzipped(&directory, "early", text_in(&early));
    Path plain = share_file(&directory, "plain", text_in(&good));
    ReadOptions options = {.round_bytes = ROUND_BYTES};
    const char *sound[] = {a.text, a.text, plain.text, a.text, a.text};
    Transcript whole = transcribe(sound, 5, &options);
    CU_ASSERT(whole.ok && text_list_count(&whole.items) == 5 * ROWS);
    Transcript faulty = transcribe((const char *[]){a.text, b.text, c.text, a.text}, 4, &options);
    CU_ASSERT(!faulty.ok && strstr(faulty.error.message, "late:600:"));

    InputEstimate estimate;
    Error error;
    REQUIRE_OK(estimate_input(test_team(), sound, 1, &(ReadOptions){0}, &estimate, &error), &error);
    CU_ASSERT(estimate.exact && estimate.edges == ROWS && estimate.vertices == ROWS + 1);
    options.round_bytes = 200;
    REQUIRE_OK(estimate_input(test_team(), sound, 5, &options, &estimate, &error), &error);
    CU_ASSERT(!estimate.exact && estimate.edges > 9 * ROWS / 2 && estimate.edges < 11 * ROWS / 2);
    transcript_free(&whole);
    transcript_free(&faulty);
    scratch_remove(&directory);
    deallocate(good.items);
    deallocate(late.items);
    deallocate(early.items);
}

static bool count_edge(void *context, Text from, Text to, Decimal weight, Text label,
                       Error *error) {
    (void)from, (void)to, (void)weight, (void)label, (void)error;
    ++*(uint64_t *)context;
    return true;
}

static void no_rank_parses_it_all(void) {
    Buffer text = arcs_with_faults(2 * ROWS);
    Path directory = scratch_create();
    Path paths[] = {share_file(&directory, "plain", text_in(&text)),
                    share_gzipped(&directory, "packed", text_in(&text))};
    for (size_t at = 0; at < 2; at++) {
        Error error;
        uint64_t edges = 0;
        GraphSink sink = *discarding_sink();
        sink.context = &edges;
        sink.edge = count_edge;
        REQUIRE_OK(read_graph(test_team(), &(const char *){paths[at].text}, 1,
                              &(ReadOptions){.round_bytes = 100}, &sink, NULL, &error),
                   &error);
        CU_ASSERT(edges * test_team()->size < 17 * ROWS / 10);
    }
    scratch_remove(&directory);
    deallocate(text.items);
}

/* The last row lies far beyond the sample, and decides how the vertices of the first are named. */
static void spaces_are_kept_apart_only_if_they_share_an_id(void) {
    for (int shares = 0; shares < 2; shares++) {
        Buffer text = {0};
        put(&text, "userId,movieId\n");
        for (int row = 0; row < 2 * ROWS; row++)
            put(&text, "%d,%d\n", row, 5000 + row);
        put(&text, "9999,%d\n", shares ? 7 : 5007);
        for (Carrier carrier = PLAIN; carrier < CARRIERS; carrier++) {
            Transcript transcript = read_carried(text_in(&text), carrier, (ReadOptions){0});
            CU_ASSERT(transcript.ok && text_list_count(&transcript.items) == 2 * ROWS + 1);
            CU_ASSERT(
                string_starts_with(text_in(&transcript.sorted).bytes,
                                   shares || carrier == PIPED ? "user:0|movie:5000" : "0|5000"));
            transcript_free(&transcript);
        }
        deallocate(text.items);
    }
}

static void parts_are_judged_together(void) {
    static const struct {
        const char *parts[3], *items;
    } cases[] = {{{"who,whom\na,b\n", "", "who,whom\nb,c\n"}, "a|b; b|c"},
                 {{"who,whom,km\n", "who,whom,km\na,b,2\n", "who,whom,km\n"}, "a|b|2"},
                 {{"a,b\nc,d\n", "a,b\n", "e,f\n"}, "a|b; a|b; c|d; e|f"},
                 {{"userId,movieId\n1,7\n", "userId,movieId\n2,7\n", "3,8\n"}, "1|7; 2|7; 3|8"},
                 {{"userId,movieId\n1,7\n", "userId,movieId\n2,7\n", "7,8\n"},
                  "user:1|movie:7; user:2|movie:7; user:7|movie:8"}};
    Path directory = scratch_create();
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        for (size_t part = 0; part < 3; part++)
            share_file(&directory, (char[]){(char)('0' + part), 0}, text_of(cases[at].parts[part]));
        Transcript transcript = transcribe(&(const char *){directory.text}, 1, NULL);
        CU_ASSERT(transcript.ok && strcmp(text_in(&transcript.sorted).bytes, cases[at].items) == 0);
        transcript_free(&transcript);
    }
    scratch_remove(&directory);
}

int main(void) {
    static const Test tests[] = {TEST(tables_with_any_line_ends),
                                 TEST(quoted_line_breaks),
                                 TEST(metis_with_comments),
                                 TEST(rdf_by_lines_and_by_statements),
                                 TEST(the_first_bad_line_is_named),
                                 TEST(damage_is_named_before_the_bad_line_it_makes),
                                 TEST(files_are_read_side_by_side),
                                 TEST(no_rank_parses_it_all),
                                 TEST(spaces_are_kept_apart_only_if_they_share_an_id),
                                 TEST(parts_are_judged_together)};
    return RUN_SUITE_ON_RANKS(tests);
}
