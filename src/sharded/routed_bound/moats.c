#include "src/sharded/routed_bound/moats.h"

#include "src/sharded/routed_bound/delegates.h"
#include "src/sharded/routed_bound/flood.h"
#include "src/team/deadline.h"

/* So many groups, the last to rest, then each get a flood of their own, all the way to the root. */
enum { LONE_FLOODS = 8, ROOT = 0 };

typedef enum { UNDECIDED, GOES_ON, RESTS } Fate;

typedef struct {
    SpreadGraph *spread;
    const Groups *groups;
    double deadline;
    Cost bound, goal;
    bool stopped;
    /* By base. The root is the first of the growing groups, although it never grows. */
    uint32_t *growing, growing_count;
    Cost *radius;
    uint64_t *obstacle; /* the base that the moat ran into */
    Fate *fate;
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
        const Tract *tract = spread_graph_tract(moats->spread, member);
        if (tract && tract->marks[id_index(member)].base != base)
            meet(moats, base, 0, tract->marks[id_index(member)].base);
    }
}

static void meet_at_borders(Moats *moats, const Tract *tract) {
    for (uint32_t vertex = 0; vertex < tract->count; vertex++) {
        const Mark *mark = &tract->marks[vertex];
        if (mark->base == NO_INDEX || mark->base == ROOT) continue;
        FOR_SPOKES (spoke, tract, vertex)
            if (tract->marks[spoke->to].base != mark->base)
                meet(moats, mark->base, mark->distance + tract->slack[spoke - tract->spokes],
                     tract->marks[spoke->to].base);
    }
}

static bool agree_on_radii(Moats *moats, Error *error) {
    Team *team = moats->spread->mail->team;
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

/* A spoke's slack is that of the direction which enters its vertex. */
static void charge(const Moats *moats, Tract *tract) {
    for (uint32_t vertex = 0; vertex < tract->count; vertex++) {
        const Mark *mark = &tract->marks[vertex];
        if (mark->base == NO_INDEX || mark->distance >= moats->radius[mark->base]) continue;
        FOR_SPOKES (spoke, tract, vertex) {
            const Mark *far = &tract->marks[spoke->to];
            Cost until = moats->radius[mark->base];
            if (far->base == mark->base) until = cost_min(until, far->distance);
            if (until > mark->distance)
                tract->slack[spoke - tract->spokes] -= until - mark->distance;
        }
    }
}

static bool grow_once(Moats *moats, Error *error) {
    SpreadGraph *spread = moats->spread;
    flood_reset(spread);
    for (uint32_t base = 0; base < moats->growing_count; base++) {
        flood_seed_group(spread, moats->groups, moats->growing[base], base);
        if (base == ROOT) flood_dam(spread);
        moats->radius[base] = base == ROOT ? 0 : moats->goal;
        moats->obstacle[base] = NO_INDEX;
    }
    if (!flood_run(spread, BY_SLACK, error) || !flood_reflect(spread, error)) return false;
    for (uint32_t base = 1; base < moats->growing_count; base++)
        meet_at_members(moats, base);
    FOR_TRACTS (tract, spread)
        meet_at_borders(moats, tract);
    if (!agree_on_radii(moats, error)) return false;
    FOR_TRACTS (tract, spread)
        charge(moats, tract);
    for (uint32_t base = 1; base < moats->growing_count; base++)
        moats->bound += moats->radius[base];
    if (!agree_on_deadline(spread->mail->team, moats->deadline, &moats->stopped, error))
        return false;
    moats->stopped |= moats->bound >= moats->goal;
    return true;
}

/* Of two moats that met, one rests. So does one that has reached the root. */
static bool thin_out(Moats *moats, Error *error) {
    uint32_t count = moats->growing_count;
    for (uint32_t base = 0; base < count; base++)
        moats->fate[base] = UNDECIDED;
    for (uint32_t base = count - 1; base > ROOT; base--) {
        uint64_t obstacle = moats->obstacle[base];
        bool is_done = obstacle == ROOT || obstacle == NO_INDEX;
        bool yields = !is_done && moats->fate[base] == UNDECIDED && moats->fate[obstacle] != RESTS;
        if (is_done || yields) moats->fate[base] = RESTS;
        if (yields) moats->fate[obstacle] = GOES_ON;
    }
    moats->growing_count = 1;
    for (uint32_t base = 1; base < count; base++)
        if (moats->fate[base] != RESTS)
            moats->growing[moats->growing_count++] = moats->growing[base];
        else if (moats->obstacle[base] != ROOT &&
                 !VECTOR_PUSH(&moats->resting, error, moats->growing[base]))
            return false;
    return true;
}

static bool ascend(Moats *moats, Error *error) {
    FOR_TRACTS (tract, moats->spread) {
        if (!ALLOCATE(tract->slack, tract->first[tract->count], error)) return false;
        for (uint64_t at = 0; at < tract->first[tract->count]; at++)
            tract->slack[at] = tract->spokes[at].weight;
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

bool grow_moats(SpreadGraph *spread, const Groups *groups, double deadline, Tree *tree,
                Error *error) {
    uint32_t count = groups->count;
    Moats moats = {.spread = spread,
                   .groups = groups,
                   .deadline = deadline,
                   .goal = tree->cost,
                   .growing_count = count};
    bool ok = ALLOCATE(moats.growing, count, error) && ALLOCATE(moats.radius, count, error) &&
              ALLOCATE(moats.obstacle, count, error) && ALLOCATE(moats.fate, count, error) &&
              order_groups_by_size(groups, moats.growing, error) && ascend(&moats, error);
    tree->lower_bound = cost_max(tree->lower_bound, moats.bound);
    FOR_TRACTS (tract, spread) {
        deallocate(tract->slack);
        tract->slack = NULL;
    }
    deallocate(moats.growing);
    deallocate(moats.radius);
    deallocate(moats.obstacle);
    deallocate(moats.fate);
    VECTOR_FREE(&moats.resting);
    return ok;
}
