#include "tests/support/random_instance.h"

#include "src/base/id_map.h"
#include "tests/support/suite.h"

typedef enum { SPARSE, GRID, STRIP, DENSE, HUBS, SHAPE_COUNT } Shape;

typedef struct {
    Random *random;
    Instance instance;
    IdMap present;
    Cost max_weight;
} Maker;

static void add_edge(Maker *maker, uint32_t from, uint32_t to) {
    Error error = {0};
    if (from == to) return;
    uint32_t *seen =
        id_map_entry(&maker->present, from < to ? id_make(from, to) : id_make(to, from), &error);
    REQUIRE_OK(seen, &error);
    if (*seen != NO_INDEX) return;
    *seen = 0;
    InstanceEdge edge = {from, to, 1 + random_next(maker->random) % maker->max_weight};
    REQUIRE_OK(VECTOR_PUSH(&maker->instance.edges, &error, edge), &error);
}

static void attach(Maker *maker, Shape shape, uint32_t vertex, uint32_t side) {
    Random *random = maker->random;
    if (shape == GRID) {
        if (vertex % side) add_edge(maker, vertex, vertex - 1);
        if (vertex >= side && (vertex % side == 0 || random_below(random, 5)))
            add_edge(maker, vertex, vertex - side);
        return;
    }
    uint32_t extra = shape == SPARSE  ? random_below(random, 3) == 0
                     : shape == DENSE ? random_below(random, 7)
                                      : random_below(random, 3);
    for (uint32_t edge = 0; edge <= extra; edge++) {
        uint32_t other = random_below(random, vertex);
        if (shape == STRIP) other = vertex - 1 - random_below(random, vertex < 4 ? vertex : 4);
        if (shape == HUBS) other = random_below(random, other + 1);
        add_edge(maker, vertex, other);
    }
}

Instance random_graph(Random *random, uint32_t max_vertices) {
    static const Cost max_weights[] = {1, 1, 3, 40, 1000, 100000, (Cost)1 << 30, (Cost)1 << 45};
    Maker maker = {.random = random, .max_weight = max_weights[random_below(random, 8)]};
    uint32_t count = maker.instance.vertex_count = 1 + random_below(random, max_vertices), side = 1;
    Shape shape = (Shape)random_below(random, SHAPE_COUNT);
    bool broken = random_below(random, 6) == 0;
    while (side * side < count)
        side++;
    for (uint32_t vertex = 1; vertex < count; vertex++)
        if (!broken || random_below(random, 8)) attach(&maker, shape, vertex, side);
    id_map_free(&maker.present);
    return maker.instance;
}

void random_groups(Random *random, Instance *instance, uint32_t count, uint32_t max_size) {
    Error error = {0};
    Indices members = {0};
    instance->group_count = 0;
    instance->group_first.count = instance->members.count = 0;
    for (uint32_t group = 0; group < count; group++) {
        members.count = 0;
        for (uint32_t left = 1 + random_below(random, max_size); left > 0; left--)
            REQUIRE_OK(VECTOR_PUSH(&members, &error, random_below(random, instance->vertex_count)),
                       &error);
        REQUIRE_OK(instance_add_group(instance, members.items, members.count, &error), &error);
    }
    deallocate(members.items);
}

void random_objective(Random *random, Instance *instance) {
    Error error = {0};
    Cost scale = 1;
    for (size_t at = 0; at < instance->edges.count; at++)
        scale = cost_max(scale, instance->edges.items[at].weight);
    uint32_t free_share = random_below(random, 3) ? 0 : 1 + random_below(random, 4);
    uint32_t costly_share =
        random_below(random, 3) && free_share < 4 ? 0 : 1 + random_below(random, 4);
    uint32_t required_share = random_below(random, 2) ? 0 : 1 + random_below(random, 4);
    Cost most = scale * (1 + random_below(random, 5)) + 1;
    for (size_t at = 0; at < instance->edges.count; at++)
        if (random_below(random, 4) < free_share) instance->edges.items[at].weight = 0;
    if (required_share < 4)
        REQUIRE_OK(ALLOCATE(instance->prizes, instance->group_count, &error), &error);
    for (uint32_t group = 0; instance->prizes && group < instance->group_count; group++)
        instance->prizes[group] =
            random_below(random, 4) < required_share ? COST_INFINITE : random_next(random) % most;
    if (costly_share > 0)
        REQUIRE_OK(ALLOCATE_ZEROED(instance->vertex_costs, instance->vertex_count, &error), &error);
    for (uint32_t vertex = 0; costly_share > 0 && vertex < instance->vertex_count; vertex++)
        if (random_below(random, 4) < costly_share)
            instance->vertex_costs[vertex] = random_next(random) % (scale + 2);
}

void instance_join(Instance *instance, uint32_t from, uint32_t to, Cost weight) {
    Error error = {0};
    REQUIRE_OK(VECTOR_PUSH(&instance->edges, &error, (InstanceEdge){from, to, weight}), &error);
}

Instance random_grid(Random *random, uint32_t rows, uint32_t columns, uint32_t heaviest) {
    Instance instance = {.vertex_count = rows * columns};
    REQUIRE(columns > 0);
    for (uint32_t at = 0; at < instance.vertex_count; at++) {
        if (at % columns) instance_join(&instance, at - 1, at, 1 + random_below(random, heaviest));
        if (at >= columns)
            instance_join(&instance, at - columns, at, 1 + random_below(random, heaviest));
    }
    return instance;
}

uint32_t *random_k_tree(Random *random, uint32_t k, uint32_t count) {
    Error error;
    uint32_t *cliques = NULL;
    REQUIRE_OK(ALLOCATE_ZEROED(cliques, (size_t)count * k, &error), &error);
    for (uint32_t at = 0; at < count; at++) {
        uint32_t *own = cliques + at * k, host = at <= k ? 0 : k + random_below(random, at - k);
        for (uint32_t member = 0; member < k; member++)
            own[member] = at <= k ? member : cliques[host * k + member];
        if (at > k) own[random_below(random, k)] = host;
    }
    return cliques;
}
