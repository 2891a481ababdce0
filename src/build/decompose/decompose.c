#include "src/build/decompose/decompose.h"

#include "src/build/decompose/chains.h"
#include "src/build/decompose/core_build.h"
#include "src/build/decompose/eliminate.h"
#include "src/build/decompose/mirrors.h"
#include "src/build/decompose/prune_bags.h"
#include "src/build/decompose/scatter.h"
#include "src/build/decompose/skeleton_build.h"
#include "src/index/core.h"
#include "src/index/draft.h"

#include <inttypes.h>

/* A route names arcs by 16-bit positions. */
enum { DEFAULT_MAX_WIDTH = 512, LARGEST_MAX_WIDTH = UINT16_MAX };

enum {
    SUM_ISOLATED,
    SUM_CORE_VERTICES,
    SUM_CORE_ARCS,
    SUM_SKELETON_NODES,
    SUM_SKELETON_ARCS,
    SUM_COUNT
};
enum { MOST_ARCS, MOST_HEIGHT, MOST_WEIGHT, MOST_REFS, MOST_COUNT };

typedef struct {
    Index *index;
    Mail mail;
    Stages stages;
    EliminationState *states;  /* [local shards] */
    NodeNumbering *numberings; /* [local shards] */
    Cost lightest_core_arc;
    uint64_t sums[SUM_COUNT], most[MOST_COUNT];
} Decomposer;

static bool gather_stages(Decomposer *self, Team *team, Error *error) {
    Buffer own = {0}, all = {0};
    bool ok = true;
    for (uint32_t local = 0; ok && local < self->index->range.count; local++) {
        const Shard *shard = &self->index->shards[local];
        const uint32_t *first = NULL;
        uint64_t rows = 0;
        ok = SHARD_VIEW(shard, ARRAY_STAGE_FIRST, first, &rows, error) &&
             GUARD(shard->guard, first, rows, error) &&
             buffer_append(&own, first, rows * sizeof *first, error);
    }
    ok = ok && team_gather(team, own.items, own.count, &all, error);
    deallocate(own.items);
    self->stages.first = (uint32_t *)all.items;
    self->stages.count = (uint32_t)(all.count / sizeof(uint32_t) / self->index->range.total) - 1;
    uint64_t *before = NULL;
    ok = ok && ALLOCATE_ZEROED(before, (size_t)self->index->range.total + 1, error);
    for (uint32_t shard = 0; ok && shard < self->index->range.total; shard++)
        before[shard + 1] =
            before[shard] + stages_of_shard(&self->stages, shard)[self->stages.count];
    self->stages.bags_before = before;
    return ok;
}

static bool open_states(Decomposer *self, Team *team, Error *error) {
    Index *index = self->index;
    bool ok = mail_open(&self->mail, team, index->range.total, error) &&
              gather_stages(self, team, error) &&
              ALLOCATE_ZEROED(self->states, index->range.count, error) &&
              ALLOCATE_ZEROED(self->numberings, index->range.count, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = elimination_open(&self->states[local], &index->shards[local], &self->stages, error);
    return ok;
}

static bool eliminate_all(Decomposer *self, const DecomposeOptions *options, Error *error) {
    uint32_t count = self->index->range.count, last = self->stages.count - 1;
    uint32_t max_width = options->max_width ? options->max_width : DEFAULT_MAX_WIDTH;
    if (max_width > LARGEST_MAX_WIDTH) max_width = LARGEST_MAX_WIDTH;
    bool ok = true;
    for (uint32_t stage = 0; ok && stage < last; stage++) {
        report(options->reporter, REPORT_PROGRESS, "eliminating stage %u of %u", stage + 1, last);
        for (uint32_t local = 0; ok && local < count; local++)
            ok = eliminate_stage(&self->states[local], &self->mail, stage, max_width, error);
        ok = ok && mail_deliver_records(&self->mail, sizeof(LinkMessage), error);
        for (uint32_t local = 0; ok && local < count; local++)
            ok = elimination_receive(&self->states[local], &self->mail, error);
    }
    mail_release(&self->mail);
    return ok;
}

static void measure_bags(Decomposer *self, EliminationState *state) {
    for (uint32_t bag = 0; bag < state->count; bag++) {
        bool in_core = state->flags[bag] & BAG_IN_CORE;
        if (in_core) state->first_arc[bag + 1] = state->first_arc[bag];
        bool is_root = !in_core && state->first_arc[bag + 1] == state->first_arc[bag];
        self->sums[SUM_ISOLATED] += is_root && state->height[bag] == 0;
        self->sums[SUM_CORE_VERTICES] += in_core;
        self->most[MOST_ARCS] =
            count_max(self->most[MOST_ARCS], state->first_arc[bag + 1] - state->first_arc[bag]);
        self->most[MOST_HEIGHT] = count_max(self->most[MOST_HEIGHT], state->height[bag] + 1);
    }
    elimination_end(state);
    self->most[MOST_REFS] = count_max(self->most[MOST_REFS], elimination_ref_count(state));
    const Links *links = elimination_core_links(state);
    for (size_t at = 0; at < links->count; at++) {
        self->lightest_core_arc = cost_min(self->lightest_core_arc, links->items[at].weight);
        self->most[MOST_WEIGHT] = cost_max(self->most[MOST_WEIGHT], links->items[at].weight);
    }
}

static bool lay_out(Decomposer *self, EliminationState *state, NodeNumbering *numbering,
                    CoreWeights weights, Error *error) {
    bool *needed = NULL;
    SkeletonSize size = {0};
    uint64_t core_arcs = 0;
    bool ok = ALLOCATE(needed, state->head.count, error) && prune_bags(state, needed, error) &&
              number_nodes(numbering, state, error) &&
              core_build(state, numbering, weights, &core_arcs, error) &&
              skeleton_lay_out(state, numbering, needed, &size, error);
    deallocate(needed);
    self->sums[SUM_CORE_ARCS] += core_arcs;
    self->sums[SUM_SKELETON_NODES] += size.nodes;
    self->sums[SUM_SKELETON_ARCS] += size.arcs;
    self->most[MOST_WEIGHT] = cost_max(self->most[MOST_WEIGHT], size.heaviest);
    return ok;
}

static bool store_numbering(EliminationState *state, NodeNumbering *numbering, Error *error) {
    Shard *shard = state->shard;
    size_t stages = (size_t)state->stages->count + 1;
    NodeRuns *runs = NULL;
    if (!ALLOCATE(runs, 1, error)) return false;
    *runs = numbering->runs;
    size_t bags = runs->count - runs->first_separator;
    return SHARD_ADOPT_RECORDS(shard, "skeleton/runs", 4, runs, 1, error) &&
           SHARD_ADOPT(shard, "skeleton/bag", numbering->bag, bags, error) &&
           SHARD_ADOPT(shard, "skeleton/node_of_bag", numbering->of_ref, state->count, error) &&
           SHARD_ADOPT(shard, "skeleton/ghost_first", numbering->ghost_first, stages, error) &&
           SHARD_ADOPT(shard, "skeleton/separator_end", numbering->separator_end, stages, error) &&
           SHARD_ADOPT(shard, "core/ref", numbering->tail_ref, numbering->tail_count, error);
}

static bool finish_shards(Decomposer *self, Error *error) {
    uint32_t count = self->index->range.count;
    for (uint32_t local = 0; local < count; local++)
        measure_bags(self, &self->states[local]);
    bool ok = team_min(self->mail.team, &self->lightest_core_arc, 1, error) &&
              team_max(self->mail.team, self->most, MOST_COUNT, error);
    CoreWeights weights = {self->lightest_core_arc, self->most[MOST_WEIGHT]};
    for (uint32_t local = 0; ok && local < count; local++)
        ok = lay_out(self, &self->states[local], &self->numberings[local], weights, error);
    ok = ok && mirrors_build(self->states, self->numberings, (uint32_t)self->most[MOST_REFS],
                             &self->mail, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = store_numbering(&self->states[local], &self->numberings[local], error) &&
             chains_build(&self->states[local], error) &&
             elimination_store_bags(&self->states[local], error);
    return ok;
}

static bool record_facts(Decomposer *self, Error *error) {
    if (!team_sum(self->mail.team, self->sums, SUM_COUNT, error) ||
        !team_max(self->mail.team, self->most, MOST_COUNT, error))
        return false;
    Facts *facts = &self->index->facts;
    uint64_t core = self->sums[SUM_CORE_VERTICES];
    uint64_t width = count_max(self->most[MOST_ARCS], core ? core - 1 : 0);
    return facts_set_number(facts, FACT_WIDTH, width, error) &&
           facts_set_number(facts, FACT_HEIGHT, self->most[MOST_HEIGHT], error) &&
           facts_set_number(facts, FACT_ISOLATED_VERTICES, self->sums[SUM_ISOLATED], error) &&
           facts_set_number(facts, FACT_STAGES, self->stages.count, error) &&
           facts_set_number(facts, FACT_CORE_VERTICES, core, error) &&
           facts_set_number(facts, FACT_CORE_EDGES, self->sums[SUM_CORE_ARCS] / 2, error) &&
           facts_set_number(facts, FACT_CORE_LIGHTEST,
                            self->sums[SUM_CORE_ARCS] ? self->lightest_core_arc : 1, error) &&
           facts_set_number(facts, FACT_HEAVIEST_ARC, self->most[MOST_WEIGHT], error) &&
           facts_set_number(facts, FACT_SKELETON_NODES, self->sums[SUM_SKELETON_NODES], error) &&
           facts_set_number(facts, FACT_SKELETON_ARCS, self->sums[SUM_SKELETON_ARCS], error);
}

bool decompose(Index *index, Team *team, const DecomposeOptions *options, Error *error) {
    Decomposer self = {.index = index, .lightest_core_arc = COST_INFINITE};
    bool ok = open_states(&self, team, error) && scatter_draft(self.states, &self.mail, error) &&
              eliminate_all(&self, options, error) && finish_shards(&self, error) &&
              record_facts(&self, error);
    if (ok && self.sums[SUM_ISOLATED])
        report(options->reporter, REPORT_NOTE, "vertices without an edge: %" PRIu64,
               self.sums[SUM_ISOLATED]);
    for (uint32_t local = 0; self.numberings && local < index->range.count; local++) {
        if (!ok && options->foreseen_bytes)
            *options->foreseen_bytes += elimination_foresee_bytes(&self.states[local]);
        elimination_close(&self.states[local]);
        node_numbering_free(&self.numberings[local]);
    }
    deallocate(self.states);
    deallocate(self.numberings);
    deallocate(self.stages.first);
    deallocate(self.stages.bags_before);
    mail_close(&self.mail);
    return ok;
}
