/* A libFuzzer target for the reader that FUZZ_TARGET names; see tests/fuzz/run. The input's length
 * chooses the options. Besides crashes it finds broken promises to the sink, and results that
 * depend on how the file is cut into chunks. */
#include "io/read/iri.h"
#include "io/read/name_lists.h"
#include "mpi/read/read.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
    if (!condition) abort();
}

static bool add_text(void *digest, Text text) {
    *(uint64_t *)digest = scramble(*(uint64_t *)digest + name_hash(text));
    return true;
}

static void on_iris(void *digest) {
    add_text(digest, text_of("IRIs"));
}

static bool on_name(void *digest, Text name, Error *error) {
    (void)error;
    require(name.length > 0 && name.length <= NAME_LIMIT);
    return add_text(digest, name);
}

static bool on_edge(void *digest, Text from, Text to, Decimal weight, Text label, Error *error) {
    require(label.length <= NAME_LIMIT);
    require(weight.digits == 0 ? weight.exponent == 0 : weight.digits % 10 != 0);
    *(uint64_t *)digest += scramble(weight.digits) + (uint32_t)weight.exponent;
    return on_name(digest, from, error) && on_name(digest, to, error) && add_text(digest, label);
}

static bool on_text(void *digest, Text vertex, Text text, TextRole role, Error *error) {
    *(uint64_t *)digest += role;
    return on_name(digest, vertex, error) && add_text(digest, text);
}

static bool on_prefix(void *digest, Text prefix, Text iri, Error *error) {
    (void)error;
    return add_text(digest, prefix) && add_text(digest, iri);
}

static bool on_prize(void *digest, Text name, Prize prize, bool maximum_weight, Error *error) {
    *(uint64_t *)digest += prize.size.digits + prize.negative + maximum_weight;
    return on_name(digest, name, error);
}

static bool on_synchronize(void *digest, Error *error) {
    (void)digest, (void)error;
    return true;
}

static ReadOptions options_for(const char *target, size_t choice) {
    static const char *const weights[] = {"p=2"}, *const columns[] = {NULL, NULL, "2,1,4,3", "a,b"};
    ReadOptions options = {.skip_bad_lines = choice % 2, .predicate_weights = {weights, 1}};
    static const char *const kinds[] = {NULL, NULL, NULL, NULL, "none", "strength", "confidence:9"};
    options.weights = kinds[choice % 7];
    bool other = choice / 2 % 2;
    if (strcmp(target, "table") == 0) {
        options.format = "edges";
        options.columns = columns[choice / 4 % 4];
        options.decimal = other ? "comma" : NULL;
    } else if (strcmp(target, "numbered") == 0) {
        options.format = other ? "mtx" : "dimacs";
    } else if (strcmp(target, "ntriples") == 0 || strcmp(target, "turtle") == 0) {
        options.format = !other ? target : *target == 'n' ? "nquads" : "trig";
        options.base = choice / 4 % 2 ? "http://a/b/c" : NULL;
    } else if (strcmp(target, "detect") != 0) {
        options.format = target;
    }
    return options;
}

static uint64_t digest_of(const char *path, const ReadOptions *options) {
    uint64_t digest = 0;
    GraphSink sink = {&digest,   on_iris, on_name,  on_edge, on_text,       on_text,
                      on_prefix, on_name, on_prize, on_name, on_synchronize};
    Team team = team_alone();
    Error error = {0};
    if (read_graph(&team, &path, 1, options, &sink, NULL, &error)) return digest;
    require(error.kind != ERROR_NONE && strstr(error.message, path) != NULL);
    /* Which of a bad encoding and a bad line is met first depends on the chunks, and so does which
     * of expat and raptor2 finds a fault first. */
    return strstr(error.message, "--encoding") || strstr(error.message, "bad RDF/XML")
               ? 0
               : name_hash(text_of(error.message));
}

static void read_name_lists(const char *path) {
    Error error = {0};
    TerminalList list;
    PrizeTable table;
    require(read_terminal_list(path, NULL, NULL, &list, &error) || strstr(error.message, path));
    require(read_prize_table(path, NULL, NULL, &table, &error)
                ? text_list_count(&table.names) == table.prizes.count
                : strstr(error.message, path) != NULL);
    terminal_list_free(&list);
    prize_table_free(&table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    int file = memfd_create("input", 0);
    require(target && file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (strcmp(target, "names") == 0) {
        read_name_lists(path);
        close(file);
        return 0;
    }
    ReadOptions options = options_for(target, size);
    const char *labels = path;
    if (strcmp(target, "table") == 0 && size / 16 % 2 == 0)
        options.labels = (OptionList){&labels, 1};
    options.round_bytes = 1 << 14;
    uint64_t whole = digest_of(path, &options);
    options.round_bytes = 24;
    uint64_t cut = digest_of(path, &options);
    require(whole == cut || whole == 0 || cut == 0);
    close(file);
    return 0;
}
