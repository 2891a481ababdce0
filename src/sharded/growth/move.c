#include "src/sharded/growth/move.h"

#include "src/sharded/growth/push.h"

/* One arc costs about as much as so many steps of the bounds. */
enum { UPKEEP_STEPS_PER_ARC = 8 };
enum { LEAST_ARCS = 16, LEAST_ARCS_WITH_MAIL = 512 };

/* A subset repeats arcs that its parts take, and most trees are found by the parts alone. */
static uint64_t weight_of(const Rounds *rounds, Subset subset) {
    return rounds->bounds.size.items[subset];
}

static int by_priority(const void *left, const void *right) {
    const DueFront *a = left, *b = right;
    if (a->priority != b->priority) return a->priority < b->priority ? -1 : 1;
    return a->subset < b->subset ? -1 : 1;
}

/* A round should be long enough to pay for its upkeep and its messages, and no longer, since each
 * move may make the next needless, or cheaper. */
static uint64_t arcs_for_a_round(const Rounds *rounds) {
    uint64_t shards = rounds->context->mail->shards.total;
    uint64_t for_messages = shards > 1 ? LEAST_ARCS_WITH_MAIL : LEAST_ARCS;
    uint64_t for_upkeep = count_min(rounds->upkeep / UPKEEP_STEPS_PER_ARC, rounds->arcs_behind / 2);
    return count_max(for_upkeep + for_messages, rounds->arcs_behind / 16);
}

/* The fronts that have a goal are kept level in the arcs that they take. */
bool rounds_plan(Rounds *rounds, Error *error) {
    if (!rounds_tally(rounds, error)) return false;
    DueFront *fronts = rounds->moving.items;
    size_t count = rounds->moving.count, kept = 0;
    if (count == 0)
        return FAIL(error, ERROR_SYSTEM, "growth has no front to move; this is a bug in stein");
    uint64_t least = UINT64_MAX;
    for (size_t at = 0; at < count; at++) {
        fronts[at].priority =
            (fronts[at].behind + fronts[at].ahead) * weight_of(rounds, fronts[at].subset);
        least = count_min(least, fronts[at].priority);
    }
    rounds->upkeep = rounds->bounds.steps - rounds->counted_bound_steps;
    rounds->counted_bound_steps = rounds->bounds.steps;
    uint64_t arcs = arcs_for_a_round(rounds);
    rounds->mark = count_max(least + least / 5, least + 2 * arcs / count);
    rounds->arcs_ahead = 0;
    for (size_t at = 0; at < count; at++) {
        if (fronts[at].priority > rounds->mark) continue;
        rounds->arcs_ahead += fronts[at].ahead;
        fronts[kept++] = fronts[at];
    }
    rounds->moving.count = kept;
    if (rounds->arcs_ahead <= 2 * arcs) return true;
    qsort(fronts, kept, sizeof *fronts, by_priority);
    while (kept > 1 && rounds->arcs_ahead - fronts[kept - 1].ahead > 2 * arcs)
        rounds->arcs_ahead -= fronts[--kept].ahead;
    rounds->moving.count = kept;
    return true;
}

static bool deliver_labels(Rounds *rounds, Error *error) {
    Mail *mail = rounds->context->mail;
    if (mail->shards.total == 1) return true;
    if (!mail_deliver_records(mail, sizeof(LabelLetter), error)) return false;
    for (uint32_t local = 0; local < rounds->search_count; local++) {
        size_t count;
        const LabelLetter *letters = mail_records(mail, local, sizeof *letters, &count);
        if (!push_letters(&rounds->searches[local], letters, count, error)) return false;
    }
    return true;
}

bool rounds_move(Rounds *rounds, Cost enough, Error *error) {
    GrowthBounds *bounds = &rounds->bounds;
    uint64_t shard_total = rounds->context->mail->shards.total;
    uint64_t arcs = rounds->arcs_behind + rounds->arcs_ahead;
    uint64_t since = arcs - count_min(rounds->arcs_when_tightened, arcs) + rounds->arcs_ahead;
    if (since * UPKEEP_STEPS_PER_ARC > bounds->tightening_steps) {
        growth_bounds_tighten(bounds);
        rounds->counted_bound_steps = bounds->steps;
        rounds->arcs_when_tightened = arcs;
    }
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++) {
        for (size_t at = 0; at < rounds->moving.count; at++) {
            const DueFront *front = &rounds->moving.items[at];
            uint64_t allowance = rounds->mark / weight_of(rounds, front->subset) - front->behind;
            if (!push_front(search, front->subset, allowance / shard_total + 1, enough,
                            &rounds->pushed.items[front->subset], error))
                return false;
        }
    }
    return deliver_labels(rounds, error);
}
