/* The W3C's conformance tests for N-Triples, N-Quads and Turtle, and one real graph in two
 * syntaxes, from the shared data. */
#include "io/read/iri.h"
#include "tests/support/suite.h"
#include "tests/support/transcript.h"

#include <unistd.h>

#define HOME "https://w3c.github.io/rdf-tests/rdf/rdf11/"

enum { TEXT_SIZE = 512 };

static Path suite_directory(const char *suite) {
    Path path;
    const char *shared = getenv("STEIN_SHARED");
    int source_directory = (int)(strrchr(__FILE__, '/') - __FILE__);
    if (shared)
        snprintf(path.text, sizeof path.text, "%s/data/w3c/%s", shared, suite);
    else
        snprintf(path.text, sizeof path.text, "%.*s/../../../shared/data/w3c/%s", source_directory,
                 __FILE__, suite);
    return path;
}

static Transcript read_document(const char *suite, Text iri) {
    char name[TEXT_SIZE], base[2 * TEXT_SIZE];
    Text local = iri_local_name(iri);
    snprintf(name, sizeof name, "%.*s", (int)local.length, local.bytes);
    snprintf(base, sizeof base, HOME "%s/%s", suite, name);
    Path directory = suite_directory(suite), path = path_in(&directory, name);
    REQUIRE(access(path.text, R_OK) == 0);
    return transcribe(&(const char *){path.text}, 1,
                      &(ReadOptions){.base = base, .keep_type_edges = true});
}

static Text take_part(Text *item) {
    const char *bar = text_find(*item, '|');
    Text part = bar ? text_between(item->bytes, bar) : *item;
    *item = text_after(*item, part.length + (bar != NULL));
    return part;
}

/* The object of a triple of the manifest, or an empty text. */
static Text object_of(const Transcript *manifest, Text subject, const char *predicate) {
    for (size_t at = 0; at < text_list_count(&manifest->items); at++) {
        Text item = text_list_get(&manifest->items, at);
        if (!text_equal(take_part(&item), subject)) continue;
        Text object = take_part(&item);
        if (is_word(iri_local_name(item), predicate)) return object;
    }
    return text_of("");
}

enum { COLOURS = 4093 };

/* The hash of an item with each blank node replaced by its colour, and the nodes that it names. */
static uint64_t hash_item(Text item, const uint64_t *colours, size_t nodes[2]) {
    uint64_t hash = 0;
    for (size_t place = 0; item.length > 0; place++) {
        Text part = take_part(&item);
        const char *blank = place < 2 ? memmem(part.bytes, part.length, "_:", 2) : NULL;
        if (blank && blank > part.bytes && blank[-1] != ' ') blank = NULL;
        if (blank) nodes[place] = name_hash(text_between(blank, text_end(part))) % COLOURS;
        hash = scramble(hash + (blank ? colours[nodes[place]] : name_hash(part)));
    }
    return hash;
}

/* Equal for graphs that differ only in the labels of blank nodes, by colour refinement. */
static uint64_t fingerprint(TextList *items) {
    Error error;
    REQUIRE_OK(text_list_sort(items, &error), &error);
    uint64_t colours[COLOURS + 1] = {0}, sum = 0;
    for (int round = 0; round < 8; round++) {
        uint64_t next[COLOURS + 1] = {0};
        sum = 0;
        for (size_t at = 0; at < text_list_count(items); at++) {
            Text item = text_list_get(items, at);
            if (starts_with_word(item, "prefix ")) continue;
            size_t nodes[2] = {COLOURS, COLOURS};
            uint64_t hash = hash_item(item, colours, nodes);
            next[nodes[0]] += scramble(hash + 1);
            next[nodes[1]] += scramble(hash + 2);
            sum += hash;
        }
        memcpy(colours, next, sizeof next);
    }
    return sum;
}

static bool holds(Text text, const char *part) {
    return memmem(text.bytes, text.length, part, strlen(part)) != NULL;
}

/* The one leniency: relative IRIs, which these tests of N-Triples and N-Quads forbid. */
static bool is_lenient_about(Text action) {
    return holds(action, "nt-syntax-bad-uri-06") || holds(action, "nt-syntax-bad-uri-07") ||
           holds(action, "nt-syntax-bad-uri-08") || holds(action, "nt-syntax-bad-uri-09") ||
           holds(action, "nq-syntax-bad-uri-01");
}

static void run_case(const char *suite, Text type, Text action, Text result) {
    Transcript actual = read_document(suite, action);
    bool right = actual.ok == (!holds(type, "Negative") || is_lenient_about(action));
    if (right && result.length > 0) {
        Transcript expected = read_document(suite, result);
        right = expected.ok && fingerprint(&actual.items) == fingerprint(&expected.items);
        transcript_free(&expected);
    }
    if (!right)
        fprintf(stderr, "%.*s: %s\n", (int)action.length, action.bytes,
                actual.ok ? text_in(&actual.sorted).bytes : actual.error.message);
    CU_ASSERT(right);
    transcript_free(&actual);
}

static void run_manifest(const char *suite, size_t expected_cases) {
    Transcript manifest = read_document(suite, text_of("manifest.ttl"));
    REQUIRE_OK(manifest.ok, &manifest.error);
    size_t cases = 0;
    for (size_t at = 0; at < text_list_count(&manifest.items); at++) {
        Text item = text_list_get(&manifest.items, at);
        Text subject = take_part(&item), action = take_part(&item);
        if (!holds(item, "test-manifest#action")) continue;
        run_case(suite, object_of(&manifest, subject, "type"), action,
                 object_of(&manifest, subject, "result"));
        cases++;
    }
    CU_ASSERT_EQUAL(cases, expected_cases);
    transcript_free(&manifest);
}

static void ntriples(void) {
    run_manifest("rdf-n-triples", 70);
}

static void nquads(void) {
    run_manifest("rdf-n-quads", 87);
}

static void turtle(void) {
    run_manifest("rdf-turtle", 313);
}

static void schema_org_is_one_graph_in_two_syntaxes(void) {
    Transcript lines = read_document("../rdf", text_of("schemaorg-30.0.nt.gz"));
    Transcript terse = read_document("../rdf", text_of("schemaorg-30.0.ttl.gz"));
    CU_ASSERT(lines.ok && terse.ok && text_list_count(&lines.items) > 0);
    CU_ASSERT(fingerprint(&lines.items) == fingerprint(&terse.items));
    transcript_free(&lines);
    transcript_free(&terse);
}

int main(void) {
    static const Test tests[] = {TEST(ntriples), TEST(nquads), TEST(turtle),
                                 TEST(schema_org_is_one_graph_in_two_syntaxes)};
    Path directory = suite_directory("");
    if (access(directory.text, R_OK) == 0) return RUN_SUITE(tests);
    printf("skipped: %s is absent\n", directory.text);
    return EXIT_SKIPPED;
}
