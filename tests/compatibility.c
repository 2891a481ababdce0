/* A program as it was written for release 1.0. It is compiled against that release's header, kept
 * in tests/fixtures/release-1.0, and linked with today's shared library. It calls every function of
 * that header, on the stored index of format 1. Neither the header nor the calls may change. */
#include <stein.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define RAILWAY "http://example.org/railway/"
#define EXPECT(condition) expect((condition), #condition, __LINE__)

enum { PATH_SIZE = 4096 };

static stein_context *context;
static const char *fixture, *scratch;

static void expect(bool holds, const char *condition, int line) {
    if (holds) return;
    fprintf(stderr, "line %d: %s (%s)\n", line, condition, stein_message(context));
    exit(1);
}

static const char *path_in(const char *folder, const char *name, char path[PATH_SIZE]) {
    snprintf(path, PATH_SIZE, "%s/%s", folder, name);
    return path;
}

/* Whether the stream holds the text. Empties it for the next writer. */
static bool has_written(FILE **out, const char *text) {
    static char written[1 << 16];
    rewind(*out);
    written[fread(written, 1, sizeof written - 1, *out)] = '\0';
    fclose(*out);
    *out = tmpfile();
    return *out && strstr(written, text);
}

static void count_event(void *count, stein_event event, const char *text) {
    *(int *)count += event == STEIN_EVENT_PHASE && *text;
}

/* Reads every field, so that one that has moved is noticed. */
static void expect_tree(const stein_answer *answer, const char *cost, size_t terminals) {
    const stein_tree *tree = stein_answer_tree(answer, 0);
    EXPECT(tree && tree->optimal && !strcmp(tree->cost, cost) && !strcmp(tree->lower_bound, cost));
    EXPECT(*tree->method && tree->seconds >= 0 && tree->terminal_count == terminals);
    EXPECT(tree->vertex_count == tree->edge_count + 1 && !stein_answer_tree(answer, 1));
    double sum = 0;
    for (size_t edge = 0; edge < tree->edge_count; edge++) {
        EXPECT(tree->sources[edge] < tree->vertex_count && tree->edge_labels[edge]);
        EXPECT(tree->targets[edge] < tree->vertex_count);
        sum += strtod(tree->weights[edge], NULL);
    }
    EXPECT(sum == strtod(cost, NULL));
    for (size_t at = 0; at < terminals; at++)
        EXPECT(*tree->names[tree->terminals[at]] && tree->labels[tree->terminals[at]]);
}

static void use_stored_index(FILE **out) {
    char path[PATH_SIZE];
    stein_index *index = NULL;
    stein_answer *answer = NULL;
    EXPECT(stein_open(context, path_in(fixture, "index", path), &index) == STEIN_OK);
    EXPECT(stein_verify(index) == STEIN_OK);
    const char *const stations[] = {":harbour", ":summit"}, *const words[] = {"ferry",
                                                                              "market square"};
    EXPECT(stein_query(index, 2, stations, NULL, &answer) == STEIN_OK);
    expect_tree(answer, "8", 2);
    EXPECT(stein_write_answer(context, answer, *out) == STEIN_OK);
    EXPECT(has_written(out, "{\"status\":\"optimal\",\"cost\":8,"));
    stein_answer_free(answer);
    EXPECT(stein_search(index, 2, words, &answer) == STEIN_OK);
    expect_tree(answer, "4.5", 2);
    stein_answer_free(answer);
    EXPECT(stein_query(index, 1, (const char *[]){"nowhere"}, NULL, &answer) == STEIN_BAD_INPUT);
    EXPECT(strstr(stein_message(context), "nowhere") && !stein_answer_tree(answer, 0));
    stein_answer_free(answer);

    EXPECT(stein_query_batch(index, path_in(fixture, "terminals.txt", path), *out) == STEIN_OK);
    EXPECT(has_written(out, "\"cost\":7.5,"));
    EXPECT(stein_search_batch(index, path_in(fixture, "keywords.txt", path), *out) == STEIN_OK);
    EXPECT(has_written(out, "\"cost\":9,"));
    EXPECT(stein_write_matches(index, 1, words, *out) == STEIN_OK && has_written(out, RAILWAY));
    EXPECT(stein_write_info(index, *out) == STEIN_OK && has_written(out, "\"vertices\":20,"));
    EXPECT(stein_write_decomposition(index, *out) == STEIN_OK && has_written(out, "s td "));
    stein_close(index);
}

static void build_and_solve(FILE **out) {
    char path[PATH_SIZE], graph[PATH_SIZE];
    stein_index *index = NULL;
    stein_answer *answer = NULL;
    const int64_t sources[] = {0, 1, 0, 4}, targets[] = {1, 2, 2, 5};
    const double weights[] = {0.5, 0.25, 1, 1};
    path_in(scratch, "compatibility.stein", path);
    EXPECT(stein_set(context, "force", "yes") == STEIN_OK);
    EXPECT(stein_build_edges(context, path, 4, sources, targets, weights, NULL) == STEIN_OK);
    EXPECT(stein_open(context, path, &index) == STEIN_OK);
    const char *const members[] = {"0", "2", "5"};
    EXPECT(stein_query(index, 2, members, (size_t[]){1, 2}, &answer) == STEIN_OK);
    expect_tree(answer, "0.75", 2);
    stein_answer_free(answer);
    EXPECT(stein_query(index, 3, members, NULL, &answer) == STEIN_NO_TREE);
    stein_answer_free(answer);
    stein_close(index);

    const char *const files[] = {path_in(fixture, "railway.ttl", graph)};
    EXPECT(stein_write_estimate(context, 1, files, *out) == STEIN_OK && has_written(out, "edges"));
    EXPECT(stein_build(context, path, 1, files) == STEIN_OK);
    const char *const neighbours[] = {RAILWAY "summit", RAILWAY "lake"};
    EXPECT(stein_solve(context, graph, 2, neighbours, &answer) == STEIN_OK);
    expect_tree(answer, "1", 2);
    stein_answer_free(answer);
}

int main(int count, char **arguments) {
    EXPECT(count == 3);
    fixture = arguments[1];
    scratch = arguments[2];
    int phases = 0;
    FILE *out = tmpfile();
    EXPECT(out && *stein_version() && stein_context_create(MPI_COMM_NULL, &context) == STEIN_OK);
    stein_listen(context, count_event, &phases);
    EXPECT(stein_set(context, "format", "json") == STEIN_OK);
    use_stored_index(&out);
    build_and_solve(&out);
    EXPECT(stein_write_statistics(context, out) == STEIN_OK && has_written(&out, "phases"));
    EXPECT(phases > 0);
    stein_context_free(context);
    fclose(out);
    return 0;
}
