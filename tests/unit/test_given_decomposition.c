/* A decomposition in a file must reach the partition method. No answer shows whether it has, so the
 * linker sends that method's calls of schedule_build here, and the first order is measured. */
#include "src/base/random.h"
#include "src/local/partition/schedule.h"
#include "stein.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

enum { VERTICES = 150, WIDTH = 6 };

static uint32_t first_width;

static uint32_t width_of_order(const Instance *instance, const uint32_t *order) {
    static bool adjacent[VERTICES][VERTICES];
    uint32_t count = instance->vertex_count, width = 0;
    REQUIRE(count <= VERTICES);
    memset(adjacent, 0, sizeof adjacent);
    for (size_t at = 0; at < instance->edges.count; at++) {
        InstanceEdge edge = instance->edges.items[at];
        adjacent[edge.from][edge.to] = adjacent[edge.to][edge.from] = true;
    }
    for (uint32_t at = 0; at < count; at++) {
        const bool *row = adjacent[order[at]];
        uint32_t degree = 0;
        for (uint32_t one = at + 1; one < count; one++) {
            degree += row[order[one]];
            for (uint32_t other = at + 1; row[order[one]] && other < count; other++)
                adjacent[order[one]][order[other]] |= row[order[other]];
        }
        width = degree > width ? degree : width;
    }
    return width;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names. */
bool __real_schedule_build(Schedule *, const Instance *, const uint32_t *, Error *);
bool __wrap_schedule_build(Schedule *schedule, const Instance *instance, const uint32_t *order,
                           Error *error);

bool __wrap_schedule_build(Schedule *schedule, const Instance *instance, const uint32_t *order,
                           Error *error) {
    if (first_width == 0) first_width = width_of_order(instance, order);
    return __real_schedule_build(schedule, instance, order, error);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Numbers that lie far apart along the strip. */
static uint32_t name_of(uint32_t place) {
    return 1 + place * 37 % VERTICES;
}

/* A bipartite strip with nearly equal weights, which the reductions leave as it is. */
static void write_strip(FILE *out) {
    Random random = {1};
    fprintf(out, "SECTION Graph\nNodes %d\nEdges %d\n", VERTICES, 3 * VERTICES - 9);
    for (uint32_t from = 0; from < VERTICES; from++)
        for (uint32_t to = from + 1; to < from + WIDTH && to < VERTICES; to += 2)
            fprintf(out, "E %u %u %u\n", name_of(from), name_of(to),
                    100 + random_below(&random, 11));
    fprintf(out, "END\nSECTION Terminals\nTerminals %d\n", VERTICES / 2);
    for (uint32_t place = 0; place < VERTICES; place += 2)
        fprintf(out, "T %u\n", name_of(place));
    fputs("END\n", out);
}

/* The bags are the runs of `size` vertices along the strip, each listed by ascending name. */
static void write_decomposition(FILE *out, uint32_t size) {
    uint32_t bags = VERTICES - size + 1;
    fprintf(out, "SECTION Tree Decomposition\ns td %u %u %d\n", bags, size, VERTICES);
    for (uint32_t bag = 0; bag < bags; bag++) {
        fprintf(out, "b %u", bag + 1);
        for (uint32_t name = 1; name <= VERTICES; name++)
            for (uint32_t place = bag; place < bag + size; place++)
                if (name_of(place) == name) fprintf(out, " %u", name);
        fputc('\n', out);
    }
    for (uint32_t bag = 1; bag < bags; bag++)
        fprintf(out, "%u %u\n", bag, bag + 1);
    fputs("END\nEOF\n", out);
}

static uint32_t first_width_with_bags_of(uint32_t size, long *cost) {
    Path directory = scratch_create(), file = path_in(&directory, "strip.gr");
    FILE *out = fopen(file.text, "w");
    REQUIRE(out);
    write_strip(out);
    write_decomposition(out, size);
    REQUIRE(fclose(out) == 0);
    stein_context *context = NULL;
    stein_answer *answer = NULL;
    first_width = 0;
    REQUIRE(stein_context_create(MPI_COMM_NULL, &context) == STEIN_OK);
    REQUIRE(stein_set(context, "method", "partition") == STEIN_OK);
    if (stein_solve(context, file.text, 0, NULL, &answer) != STEIN_OK)
        abandon_suite(__FILE__, __LINE__, "stein_solve", stein_message(context));
    *cost = strtol(stein_answer_tree(answer, 0)->cost, NULL, 10);
    stein_answer_free(answer);
    stein_context_free(context);
    scratch_remove(&directory);
    return first_width;
}

/* The method's own orders would be as narrow for both files. */
static void the_order_that_is_tried_first_is_the_files(void) {
    long costs[2];
    uint32_t narrow = first_width_with_bags_of(WIDTH, &costs[0]);
    uint32_t wide = first_width_with_bags_of(VERTICES, &costs[1]);
    CU_ASSERT(narrow > 0 && narrow <= WIDTH);
    CU_ASSERT(wide > narrow + 2);
    CU_ASSERT_EQUAL(costs[0], costs[1]);
}

int main(void) {
    static const Test tests[] = {TEST(the_order_that_is_tried_first_is_the_files)};
    return RUN_SUITE(tests);
}
