#include "src/sharded/growth/survey.h"

#include "src/base/clock.h"
#include "src/sharded/growth/push.h"

/* The words with which a tally begins. */
enum { TALLY_STEPS, TALLY_ARCS, TALLY_FULL_RANKS, TALLY_LATE_RANKS, TALLY_FRONTS };

/* Those of a front. The last two are there only if the survey travels with the tally. */
enum { BEHIND, AHEAD, COUNTED_WORDS, KEY = COUNTED_WORDS, FOUND, SURVEYED_WORDS };

static size_t words_for_all_fronts(const Rounds *rounds, size_t words_a_front) {
    return TALLY_FRONTS + words_a_front * rounds->bounds.all;
}

static bool takes_one_reduction(const Rounds *rounds) {
    return rounds->context->team->size > 1 &&
           words_for_all_fronts(rounds, SURVEYED_WORDS) <= MOST_VALUES_FOR_A_REDUCER;
}

static uint64_t *surveyed_front(const Rounds *rounds, Subset subset) {
    return rounds->tally.items + TALLY_FRONTS + (size_t)SURVEYED_WORDS * (subset - 1);
}

static void count_rank(const Rounds *rounds, uint64_t *tally) {
    uint64_t bytes = 0;
    tally[TALLY_STEPS] = tally[TALLY_ARCS] = 0;
    for (Subset subset = 1; subset <= rounds->bounds.all; subset++)
        tally[TALLY_ARCS] += rounds->pushed.items[subset];
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++) {
        tally[TALLY_STEPS] += search->steps + search->labels.merge_steps / 2;
        bytes += search_bytes(search);
    }
    /* Vectors and the hash index hold about as much again in reserve. */
    tally[TALLY_FULL_RANKS] = 2 * bytes > rounds->query->memory_limit;
    tally[TALLY_LATE_RANKS] = deadline_has_passed(rounds->query->deadline);
}

static void count_front(const Rounds *rounds, Subset subset, uint64_t *front) {
    front[BEHIND] = rounds->pushed.items[subset];
    front[AHEAD] = 0;
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++)
        front[AHEAD] += front_volume(search, subset, rounds->bounds.key[subset]);
}

/* Each rank has counted the arcs of its own least key. Only those of the least of all lie ahead. */
static void reduce_survey(uint64_t *values, const uint64_t *others, size_t count) {
    reduce_values(REDUCE_SUM, values, others, TALLY_FRONTS);
    for (size_t at = TALLY_FRONTS; at < count; at += SURVEYED_WORDS) {
        uint64_t *front = values + at;
        const uint64_t *other = others + at;
        uint64_t key = count_min(front[KEY], other[KEY]);
        front[BEHIND] += other[BEHIND];
        front[AHEAD] =
            (front[KEY] == key ? front[AHEAD] : 0) + (other[KEY] == key ? other[AHEAD] : 0);
        front[KEY] = key;
        front[FOUND] = cost_min(front[FOUND], other[FOUND]);
    }
}

static bool survey_with_tally(Rounds *rounds, Error *error) {
    GrowthBounds *bounds = &rounds->bounds;
    Exchange exchange = {.operation = "survey",
                         .value_count = words_for_all_fronts(rounds, SURVEYED_WORDS),
                         .reduction = REDUCE_BY_CALLER,
                         .reducer = reduce_survey};
    if (!VECTOR_RESERVE(&rounds->tally, exchange.value_count, error)) return false;
    exchange.values = rounds->tally.items;
    count_rank(rounds, exchange.values);
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        uint64_t *front = surveyed_front(rounds, subset);
        count_front(rounds, subset, front);
        front[KEY] = bounds->key[subset];
        front[FOUND] = bounds->found[subset];
    }
    if (!team_exchange(rounds->context->team, &exchange, error)) return false;
    for (Subset subset = 1; subset <= bounds->all; subset++) {
        bounds->key[subset] = surveyed_front(rounds, subset)[KEY];
        bounds->found[subset] = surveyed_front(rounds, subset)[FOUND];
    }
    return true;
}

bool rounds_survey(Rounds *rounds, Error *error) {
    GrowthBounds *bounds = &rounds->bounds;
    size_t subsets = (size_t)bounds->all + 1;
    for (size_t subset = 0; subset < subsets; subset++) {
        bounds->found[subset] = COST_INFINITE;
        bounds->key[subset] = KEY_INFINITE;
    }
    for (Search *search = rounds->searches; search < end_of_searches(rounds); search++) {
        for (size_t subset = 0; subset < subsets; subset++) {
            bounds->found[subset] =
                cost_min(bounds->found[subset], search->found.items[subset].cost);
            bounds->key[subset] =
                count_min(bounds->key[subset], front_key(&search->fronts.items[subset]));
        }
    }
    if (!(takes_one_reduction(rounds)
              ? survey_with_tally(rounds, error)
              : team_min(rounds->context->team, bounds->found, 2 * subsets, error)))
        return false;
    growth_bounds_raise(bounds);
    return true;
}

static uint64_t *counted_front(const Rounds *rounds, size_t position) {
    return rounds->tally.items + TALLY_FRONTS + COUNTED_WORDS * position;
}

static bool tally_moving_fronts(Rounds *rounds, Error *error) {
    size_t words = TALLY_FRONTS + COUNTED_WORDS * rounds->moving.count;
    if (!VECTOR_RESERVE(&rounds->tally, words, error)) return false;
    count_rank(rounds, rounds->tally.items);
    for (size_t at = 0; at < rounds->moving.count; at++)
        count_front(rounds, rounds->moving.items[at].subset, counted_front(rounds, at));
    return team_sum(rounds->context->team, rounds->tally.items, words, error);
}

bool rounds_tally(Rounds *rounds, Error *error) {
    const GrowthBounds *bounds = &rounds->bounds;
    bool is_counted = takes_one_reduction(rounds);
    rounds->moving.count = 0;
    for (Subset subset = 1; subset <= bounds->all; subset++)
        if (bounds->key[subset] < bounds->goal[subset])
            rounds->moving.items[rounds->moving.count++].subset = subset;
    if (!is_counted && !tally_moving_fronts(rounds, error)) return false;
    for (size_t at = 0; at < rounds->moving.count; at++) {
        DueFront *due = &rounds->moving.items[at];
        const uint64_t *front =
            is_counted ? surveyed_front(rounds, due->subset) : counted_front(rounds, at);
        due->behind = front[BEHIND];
        due->ahead = front[AHEAD];
    }
    const uint64_t *tally = rounds->tally.items;
    rounds->steps = tally[TALLY_STEPS] + bounds->steps / 2;
    rounds->arcs_behind = tally[TALLY_ARCS];
    rounds->is_full = tally[TALLY_FULL_RANKS];
    rounds->is_late = tally[TALLY_LATE_RANKS];
    return true;
}
