#include "src/sharded/growth/rounds.h"

bool rounds_open(Rounds *rounds, Error *error) {
    const QueryContext *context = rounds->context;
    const Index *index = context->index;
    rounds->has_separators = facts_number(&index->facts, FACT_STAGES) > 2;
    rounds->lightest_core_arc = context->sizes.core_edges > 0
                                    ? facts_number(&index->facts, FACT_CORE_LIGHTEST)
                                    : COST_INFINITE;
    bool ok = ALLOCATE(rounds->searches, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++, rounds->search_count++)
        ok = search_open(&rounds->searches[local], &index->shards[local], &context->bags[local],
                         &rounds->detours, index->range.total, error);
    return ok;
}

void rounds_shed(Rounds *rounds) {
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++)
        search_shed(search);
    detours_free(&rounds->detours);
    growth_bounds_free(&rounds->bounds);
    VECTOR_FREE(&rounds->pushed);
    VECTOR_FREE(&rounds->tally);
    VECTOR_FREE(&rounds->moving);
}

void rounds_close(Rounds *rounds) {
    rounds_shed(rounds);
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++)
        search_close(search);
    deallocate(rounds->searches);
}

bool rounds_restart(Rounds *rounds, Error *error) {
    growth_bounds_lift_caps(&rounds->bounds);
    memset(rounds->pushed.items, 0, rounds->pushed.count * sizeof *rounds->pushed.items);
    rounds->arcs_when_tightened = 0;
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++)
        if (!search_seed(search, rounds->query, error)) return false;
    return true;
}

static LinkKind link_kind(const Rounds *rounds) {
    if (rounds->query->avoided_count > 0) return LINKS_FOR_DETOURS;
    return rounds->query->groups.count > 2 || rounds->has_separators ? LINKS_FOR_TREES
                                                                     : LINKS_FOR_PATHS;
}

bool rounds_begin(Rounds *rounds, const Query *query, Error *error) {
    GrowthBounds *bounds = &rounds->bounds;
    size_t subsets = (size_t)1 << query->groups.count;
    if (!detours_find(&rounds->detours, rounds->context, query, error) ||
        !growth_bounds_reset(bounds, query->groups.count, error) ||
        !VECTOR_RESERVE(&rounds->pushed, subsets, error) ||
        !VECTOR_RESERVE(&rounds->moving, subsets, error))
        return false;
    rounds->query = query;
    rounds->pushed.count = subsets;
    rounds->counted_bound_steps = rounds->steps = 0;
    bounds->lightest = rounds->lightest_core_arc;
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++) {
        if (!search_begin(search, query, bounds, rounds->context->mail, link_kind(rounds), error))
            return false;
        bounds->lightest = cost_min(
            bounds->lightest, cost_min(search->tables[0]->lightest, search->tables[1]->lightest));
    }
    return team_min(rounds->context->team, &bounds->lightest, 1, error) &&
           rounds_restart(rounds, error);
}
