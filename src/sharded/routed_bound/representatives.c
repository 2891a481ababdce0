#include "src/sharded/routed_bound/representatives.h"

#include "src/base/id_map.h"
#include "src/base/keyed_sort.h"
#include "src/sharded/routed_bound/flood.h"

/* The centre is the vertex nearest in sum to so many of the smallest groups. */
enum { GROUPS_AT_CENTRE = 6 };

typedef struct {
    ShardedGraph *graph;
    const Groups *groups;
    uint32_t *order; /* [groups] */
    Cost *distances; /* [members] */
    uint32_t *met;   /* [members of the smallest group]: how many groups its component meets */
    Cost **sums;     /* [parts][vertices] */
} Chooser;

bool order_groups_by_size(const Groups *groups, uint32_t *order, Error *error) {
    KeyedItems sizes = {0};
    bool ok = true;
    for (uint32_t group = 0; ok && group < groups->count; group++)
        ok = VECTOR_PUSH(&sizes, error, (HeapEntry){group_size(groups, group), group});
    ok = ok && keyed_sort(&sizes, error);
    for (uint32_t at = 0; ok && at < groups->count; at++)
        order[at] = sizes.items[at].item;
    VECTOR_FREE(&sizes);
    return ok;
}

/* A free flood leaves in each component, as the distance, the least number of a source in it. */
static bool find_components(Chooser *chooser, Error *error) {
    const Groups *groups = chooser->groups;
    uint32_t smallest = chooser->order[0];
    flood_reset(chooser->graph);
    for (size_t at = 0; at < group_size(groups, smallest); at++)
        flood_seed(chooser->graph, groups->members[groups->first[smallest] + at], at, 0);
    if (!ALLOCATE_ZEROED(chooser->met, group_size(groups, smallest), error) ||
        !flood_run(chooser->graph, FOR_FREE, error) ||
        !flood_read_members(chooser->graph, groups, chooser->distances, error))
        return false;
    for (uint32_t group = 0; group < groups->count; group++)
        for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++)
            if (chooser->distances[at] < COST_INFINITE &&
                chooser->met[chooser->distances[at]] == group)
                chooser->met[chooser->distances[at]]++;
    return true;
}

static bool start_sums(Chooser *chooser, Error *error) {
    for (uint32_t local = 0; local < chooser->graph->count; local++) {
        const ShardAdjacency *part = &chooser->graph->parts[local];
        if (!ALLOCATE(chooser->sums[local], part->count, error)) return false;
        for (uint32_t vertex = 0; vertex < part->count; vertex++) {
            Cost component = part->labels[vertex].distance;
            bool serves =
                component < COST_INFINITE && chooser->met[component] == chooser->groups->count;
            chooser->sums[local][vertex] = serves ? 0 : COST_INFINITE;
        }
    }
    return true;
}

static bool add_distances(Chooser *chooser, uint32_t group, Error *error) {
    flood_reset(chooser->graph);
    flood_seed_group(chooser->graph, chooser->groups, group, 0);
    if (!flood_run(chooser->graph, BY_WEIGHT, error)) return false;
    for (uint32_t local = 0; local < chooser->graph->count; local++) {
        const ShardAdjacency *part = &chooser->graph->parts[local];
        Cost *sums = chooser->sums[local];
        for (uint32_t vertex = 0; vertex < part->count; vertex++)
            if (sums[vertex] < COST_INFINITE)
                sums[vertex] =
                    cost_min(sums[vertex] + part->labels[vertex].distance, COST_INFINITE - 1);
    }
    return true;
}

/* NO_ID if no component meets every group. */
static bool find_centre(Chooser *chooser, BagId *centre, Error *error) {
    if (!find_components(chooser, error) || !start_sums(chooser, error)) return false;
    for (uint32_t at = 0; at < chooser->groups->count && at < GROUPS_AT_CENTRE; at++)
        if (!add_distances(chooser, chooser->order[at], error)) return false;
    Cost own = COST_INFINITE;
    *centre = NO_ID;
    for (uint32_t local = 0; local < chooser->graph->count; local++)
        for (uint32_t vertex = 0; vertex < chooser->graph->parts[local].count; vertex++)
            if (chooser->sums[local][vertex] < own) {
                own = chooser->sums[local][vertex];
                *centre = part_id(&chooser->graph->parts[local], vertex);
            }
    Cost least = own;
    if (!team_min(chooser->graph->mail->team, &least, 1, error)) return false;
    if (least < own) *centre = NO_ID;
    return team_min(chooser->graph->mail->team, centre, 1, error);
}

static bool measure_from_centre(Chooser *chooser, bool *found, Error *error) {
    BagId centre;
    if (!find_centre(chooser, &centre, error)) return false;
    *found = centre != NO_ID;
    if (!*found) return true;
    flood_reset(chooser->graph);
    flood_seed(chooser->graph, centre, 0, 0);
    return flood_run(chooser->graph, BY_WEIGHT, error) &&
           flood_read_members(chooser->graph, chooser->groups, chooser->distances, error);
}

/* A group that an earlier representative serves needs none of its own. */
static bool add_representative(const Chooser *chooser, uint32_t group, IdMap *chosen,
                               Representatives *representatives, Error *error) {
    const Groups *groups = chooser->groups;
    size_t best = groups->first[group];
    for (size_t at = best; at < groups->first[group + 1]; at++) {
        if (id_map_get(chosen, groups->members[at]) != NO_INDEX) return true;
        if (chooser->distances[at] < chooser->distances[best]) best = at;
    }
    uint32_t *entry = id_map_entry(chosen, groups->members[best], error);
    if (entry) *entry = 0;
    return entry && VECTOR_PUSH(representatives, error, groups->members[best]);
}

bool choose_representatives(ShardedGraph *graph, const Groups *groups,
                            Representatives *representatives, Error *error) {
    Chooser chooser = {.graph = graph, .groups = groups};
    IdMap chosen = {0};
    size_t members = groups->first[groups->count];
    bool found = true;
    bool ok = ALLOCATE(chooser.order, groups->count, error) &&
              ALLOCATE_ZEROED(chooser.distances, members, error) &&
              ALLOCATE_ZEROED(chooser.sums, graph->count, error) &&
              order_groups_by_size(groups, chooser.order, error) &&
              (members == groups->count || measure_from_centre(&chooser, &found, error));
    for (uint32_t at = 0; ok && found && at < groups->count; at++)
        ok = add_representative(&chooser, chooser.order[at], &chosen, representatives, error);
    for (uint32_t local = 0; chooser.sums && local < graph->count; local++)
        deallocate(chooser.sums[local]);
    deallocate(chooser.sums);
    deallocate(chooser.order);
    deallocate(chooser.distances);
    deallocate(chooser.met);
    id_map_free(&chosen);
    return ok;
}
