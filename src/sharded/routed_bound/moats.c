#include "src/sharded/routed_bound/moats.h"

#include "src/sharded/routed_bound/flood.h"
#include "src/sharded/routed_bound/representatives.h"
#include "src/team/deadline.h"

/* So many groups, the last to rest, then each get a flood of their own, all the way to the root. */
enum { LONE_FLOODS = 8, ROOT = 0 };

typedef enum { UNDECIDED, GOES_ON, RESTS } MoatState;

typedef struct {
    ShardedGraph *graph;
    const Groups *groups;
    double deadline;
    Cost bound, goal;
    bool stopped;
    /* By base. The root is the first of the growing groups, although it never grows. */
    uint32_t *growing, growing_count;
    Cost *radius;
    uint64_t *obstacle; /* the base that the moat ran into */
    MoatState *states;
    Indices resting;
} Moats;

static void meet(Moats *moats, uint32_t base, Cost radius, uint32_t obstacle) {
    if (radius > moats->radius[base] ||
        (radius == moats->radius[base] && obstacle >= moats->obstacle[base]))
        return;
    moats->radius[base] = radius;
    moats->obstacle[base] = obstacle;
}

/* A moat must hold all of its group, so it cannot grow if another has taken a member. */
static void meet_at_members(Moats *moats, uint32_t base) {
    const size_t *first = &moats->groups->first[moats->growing[base]];
    for (size_t at = first[0]; at < first[1]; at++) {
        BagId member = moats->groups->members[at];
        const ShardAdjacency *part = sharded_graph_part(moats->graph, member);
        if (part && part->labels[id_index(member)].base != base)
            meet(moats, base, 0, part->labels[id_index(member)].base);
    }
}

static void meet_at_borders(Moats *moats, const ShardAdjacency *part) {
    for (uint32_t vertex = 0; vertex < part->count; vertex++) {
        const PathLabel *label = &part->labels[vertex];
        if (label->base == NO_INDEX || label->base == ROOT) continue;
        FOR_ARCS (arc, part, vertex)
            if (part->labels[arc->to].base != label->base)
                meet(moats, label->base, label->distance + part->slack[arc - part->arcs],
                     part->labels[arc->to].base);
    }
}

static bool agree_on_radii(Moats *moats, Error *error) {
    Team *team = moats->graph->mail->team;
    uint32_t count = moats->growing_count;
    Cost *own;
    if (!ALLOCATE(own, count, error)) return false;
    memcpy(own, moats->radius, count * sizeof *own);
    bool ok = team_min(team, moats->radius, count, error);
    for (uint32_t base = 0; base < count; base++)
        if (own[base] > moats->radius[base]) moats->obstacle[base] = NO_INDEX;
    deallocate(own);
    return ok && team_min(team, moats->obstacle, count, error);
}

/* An arc's slack is that of the direction which enters its vertex. */
static void charge(const Moats *moats, ShardAdjacency *part) {
    for (uint32_t vertex = 0; vertex < part->count; vertex++) {
        const PathLabel *label = &part->labels[vertex];
        if (label->base == NO_INDEX || label->distance >= moats->radius[label->base]) continue;
        FOR_ARCS (arc, part, vertex) {
            const PathLabel *far = &part->labels[arc->to];
            Cost until = moats->radius[label->base];
            if (far->base == label->base) until = cost_min(until, far->distance);
            if (until > label->distance) part->slack[arc - part->arcs] -= until - label->distance;
        }
    }
}

static bool grow_once(Moats *moats, Error *error) {
    ShardedGraph *graph = moats->graph;
    flood_reset(graph);
    for (uint32_t base = 0; base < moats->growing_count; base++) {
        flood_seed_group(graph, moats->groups, moats->growing[base], base);
        if (base == ROOT) flood_hold_sources(graph);
        moats->radius[base] = base == ROOT ? 0 : moats->goal;
        moats->obstacle[base] = NO_INDEX;
    }
    if (!flood_run(graph, BY_SLACK, error) || !flood_update_ghosts(graph, error)) return false;
    for (uint32_t base = 1; base < moats->growing_count; base++)
        meet_at_members(moats, base);
    FOR_PARTS (part, graph)
        meet_at_borders(moats, part);
    if (!agree_on_radii(moats, error)) return false;
    FOR_PARTS (part, graph)
        charge(moats, part);
    for (uint32_t base = 1; base < moats->growing_count; base++)
        moats->bound += moats->radius[base];
    if (!agree_on_deadline(graph->mail->team, moats->deadline, &moats->stopped, error))
        return false;
    moats->stopped |= moats->bound >= moats->goal;
    return true;
}

/* Of two moats that met, one rests. So does one that has reached the root. */
static bool thin_out(Moats *moats, Error *error) {
    uint32_t count = moats->growing_count;
    for (uint32_t base = 0; base < count; base++)
        moats->states[base] = UNDECIDED;
    for (uint32_t base = count - 1; base > ROOT; base--) {
        uint64_t obstacle = moats->obstacle[base];
        bool is_done = obstacle == ROOT || obstacle == NO_INDEX;
        bool yields =
            !is_done && moats->states[base] == UNDECIDED && moats->states[obstacle] != RESTS;
        if (is_done || yields) moats->states[base] = RESTS;
        if (yields) moats->states[obstacle] = GOES_ON;
    }
    moats->growing_count = 1;
    for (uint32_t base = 1; base < count; base++)
        if (moats->states[base] != RESTS)
            moats->growing[moats->growing_count++] = moats->growing[base];
        else if (moats->obstacle[base] != ROOT &&
                 !VECTOR_PUSH(&moats->resting, error, moats->growing[base]))
            return false;
    return true;
}

static bool ascend(Moats *moats, Error *error) {
    FOR_PARTS (part, moats->graph) {
        if (!ALLOCATE(part->slack, part->first[part->count], error)) return false;
        for (uint64_t at = 0; at < part->first[part->count]; at++)
            part->slack[at] = part->arcs[at].weight;
    }
    while (moats->growing_count > 1 && !moats->stopped)
        if (!grow_once(moats, error) || !thin_out(moats, error)) return false;
    for (uint32_t done = 0; done < LONE_FLOODS && moats->resting.count > 0 && !moats->stopped;
         done++) {
        moats->growing[1] = moats->resting.items[--moats->resting.count];
        moats->growing_count = 2;
        if (!grow_once(moats, error)) return false;
    }
    return true;
}

bool grow_moats(ShardedGraph *graph, const Groups *groups, double deadline, Tree *tree,
                Error *error) {
    uint32_t count = groups->count;
    Moats moats = {.graph = graph,
                   .groups = groups,
                   .deadline = deadline,
                   .goal = tree->cost,
                   .growing_count = count};
    bool ok = ALLOCATE(moats.growing, count, error) && ALLOCATE(moats.radius, count, error) &&
              ALLOCATE(moats.obstacle, count, error) && ALLOCATE(moats.states, count, error) &&
              order_groups_by_size(groups, moats.growing, error) && ascend(&moats, error);
    tree->lower_bound = cost_max(tree->lower_bound, moats.bound);
    FOR_PARTS (part, graph) {
        deallocate(part->slack);
        part->slack = NULL;
    }
    deallocate(moats.growing);
    deallocate(moats.radius);
    deallocate(moats.obstacle);
    deallocate(moats.states);
    VECTOR_FREE(&moats.resting);
    return ok;
}
