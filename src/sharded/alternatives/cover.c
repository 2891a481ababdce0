#include "src/sharded/alternatives/cover.h"

#include "src/local/enumerate/listing_graph.h"
#include "src/sharded/growth/move.h"
#include "src/sharded/growth/objective.h"

static bool survey_blind(Rounds *rounds, Error *error) {
    for (uint32_t local = 0; local < rounds->search_count; local++)
        rounds->searches[local].found.items[rounds->bounds.all].cost = COST_INFINITE;
    return rounds_survey(rounds, error);
}

void cover_begin(Rounds *rounds) {
    for (Subset subset = 0; subset <= rounds->bounds.all; subset++)
        rounds->bounds.lower[subset] = 0;
}

bool cover_restart(Rounds *rounds, Error *error) {
    rounds->bounds.lower[rounds->bounds.all] = 0;
    return rounds_restart(rounds, error) && survey_blind(rounds, error);
}

static bool has_means(const Rounds *rounds, Error *error) {
    char limit[SIZE_TEXT_SIZE];
    if (rounds->is_full)
        return FAIL(error, ERROR_LIMIT,
                    "listing these trees needs more than %s on a rank; raise --memory, use more "
                    "ranks, or ask for fewer trees or terminals",
                    size_text((double)rounds->query->memory_limit, limit));
    if (rounds->is_late) return refuse_late_listing(error);
    return rounds->query->effort == 0 || rounds->steps <= rounds->query->effort ||
           FAIL(error, ERROR_LIMIT, "listing these trees takes too many steps");
}

bool cover_below(Rounds *rounds, Cost cap, uint64_t pause, Error *error) {
    enum { STEPS_TO_CLOSE_A_GAP = 8 };
    for (Cost lower; (lower = covered_cost(rounds)) < cap && rounds->steps < pause;) {
        Cost step = cost_max(cost_min(cap - lower, lower) / STEPS_TO_CLOSE_A_GAP, 1);
        standing_aim(&(Standing){0}, &rounds->bounds, &rounds->query->objective, cap, lower + step);
        growth_bounds_aim(&rounds->bounds);
        if (!rounds_plan(rounds, error) || !has_means(rounds, error) ||
            !rounds_move(rounds, 0, error) || !survey_blind(rounds, error))
            return false;
    }
    return true;
}
