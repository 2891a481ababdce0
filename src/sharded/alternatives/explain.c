#include "src/sharded/alternatives/explain.h"

#include "src/base/bits.h"
#include "src/base/keyed_sort.h"

typedef struct {
    Cost budget;
    uint32_t vertex; /* among the shard's labelled ones */
    Subset subset;
} State;

/* A state on its way to a mirror of its vertex, or to the owner of a ghost. */
typedef struct {
    Cost budget;
    Subset subset;
    uint32_t target; /* a tail at a mirror; a bag at an owner */
    uint64_t is_for_mirror;
} StateLetter;

/* One shard's walk. */
typedef struct {
    Candidates *candidates;
    uint32_t local;
    const Search *search;
    VECTOR(State) states;
    IdMap number; /* by vertex and subset */
    Heap queue;   /* the greatest budget first, so that a state is seldom taken twice */
    uint64_t
        *may_lead; /* a bit for each core node that has a label from which a tree could go on */
    /* For each tail that was met, its arcs to such nodes, and then NO_INDEX. So a hub is scanned
     * once. */
    Indices useful_arcs;
    IdMap first_useful;
    Error *error;
} Walk;

static Cost cost_at(const Search *search, uint32_t vertex, Subset subset) {
    const Labels *labels = &search->labels;
    return vertex == NO_INDEX || labels->vertices.items[vertex].count == IS_AVOIDED
               ? COST_INFINITE
               : labels_cost(labels, vertex, subset);
}

bool count_centres(const Rounds *rounds, Cost limit, uint64_t *count, Error *error) {
    *count = 0;
    for (const Search *search = rounds->searches; search < rounds->searches + rounds->search_count;
         search++)
        for (uint32_t vertex = 0; vertex < search->labels.vertices.count; vertex++)
            *count += cost_at(search, vertex, rounds->bounds.all) < limit;
    return team_sum(rounds->context->team, count, 1, error);
}

static bool offer(Walk *walk, State state) {
    uint32_t number;
    if (cost_at(walk->search, state.vertex, state.subset) > state.budget) return true;
    if (!id_map_number(&walk->number, id_make(state.vertex, state.subset), &number, walk->error))
        return false;
    if (number < walk->states.count && walk->states.items[number].budget >= state.budget)
        return true;
    if (number == walk->states.count && !VECTOR_PUSH(&walk->states, walk->error, state))
        return false;
    if (number >= walk->queue.capacity && !heap_reserve(&walk->queue, 2 * number + 16, walk->error))
        return false;
    walk->states.items[number] = state;
    heap_lower(&walk->queue, number, COST_INFINITE - state.budget);
    return true;
}

static bool offer_node(Walk *walk, uint32_t node, Subset subset, Cost budget) {
    const Labels *labels = &walk->search->labels;
    return !labels_may_have(labels, node) ||
           offer(walk, (State){budget, labels_find(labels, node), subset});
}

static bool follow_link(Walk *walk, uint32_t head, Subset subset, Cost budget) {
    const Search *search = walk->search;
    if (!search_is_ghost(search, head)) return offer_node(walk, head, subset, budget);
    BagId owner = search_bag_of_node(search, head, walk->error);
    StateLetter letter = {budget, subset, id_index(owner), false};
    return owner != NO_ID &&
           mail_post(search->mail, id_shard(owner), &letter, sizeof letter, walk->error);
}

/* The heaviest arc that a state can afford; 0 if it follows none. */
static Cost reach_of(const Walk *walk, Subset subset, Cost budget) {
    const GrowthBounds *bounds = walk->search->bounds;
    if (2U * bounds->size.items[subset] > bounds->group_count) return 0;
    return budget - cost_min(budget, bounds->lower[subset]);
}

static bool follow_links(Walk *walk, uint32_t node, Subset subset, Cost budget) {
    Cost reach = reach_of(walk, subset, budget);
    for (int table = 0; table < 2; table++) {
        const Link *links = walk->search->tables[table]->links.items;
        const LinkRun *run = links_find(walk->search->tables[table], node);
        for (uint32_t at = run ? run->first : 0;
             run && at < run[1].first && links[at].weight <= reach; at++)
            if (!follow_link(walk, links[at].head, subset, budget - links[at].weight)) return false;
    }
    return true;
}

static bool find_useful_arcs(Walk *walk, uint32_t tail, uint32_t *first) {
    const Core *core = &walk->search->core;
    uint32_t *known = id_map_entry(&walk->first_useful, tail, walk->error);
    if (!known) return false;
    bool is_new = *known == NO_INDEX;
    *first = *known = is_new ? (uint32_t)walk->useful_arcs.count : *known;
    if (!is_new) return true;
    if (!core_check(core, tail, walk->error)) return false;
    const uint32_t *heads = core->head;
    const uint64_t *may_lead = walk->may_lead;
    for (uint32_t arc = core->first_arc[tail], end = core->first_arc[tail + 1]; arc < end; arc++)
        if (has_bit(may_lead, heads[arc]) && !VECTOR_PUSH(&walk->useful_arcs, walk->error, arc))
            return false;
    return VECTOR_PUSH(&walk->useful_arcs, walk->error, NO_INDEX);
}

static bool follow_core_arcs(Walk *walk, uint32_t tail, Subset subset, Cost budget) {
    const Search *search = walk->search;
    Cost reach = reach_of(walk, subset, budget), weight;
    uint32_t at, arc;
    if (reach == 0) return true;
    if (!find_useful_arcs(walk, tail, &at)) return false;
    for (; (arc = walk->useful_arcs.items[at]) != NO_INDEX &&
           (weight = packed_at(search->core.weight, arc)) <= reach;
         at++) {
        State state = {budget - weight, labels_find(&search->labels, search->core.head[arc]),
                       subset};
        if (cost_at(search, state.vertex, subset) <= state.budget &&
            !(candidates_add_arc(walk->candidates, walk->local, tail, arc, walk->error) &&
              offer(walk, state)))
            return false;
    }
    return true;
}

static bool post_to_mirrors(Walk *walk, uint32_t node, State state) {
    const Skeleton *skeleton = &walk->search->skeleton;
    Mail *mail = walk->search->mail;
    if (mail->shards.total == 1 || node >= skeleton->runs.first_interior ||
        reach_of(walk, state.subset, state.budget) == 0)
        return true;
    if (!guard_is_done(skeleton->guard) && !skeleton_check_mirrors(skeleton, node, walk->error))
        return false;
    for (uint32_t at = skeleton->first_mirror[node]; at < skeleton->first_mirror[node + 1]; at++) {
        GlobalId mirror = skeleton_mirror(skeleton, at, mail->shards.total);
        StateLetter letter = {state.budget, state.subset, id_index(mirror), true};
        if (!mail_post(mail, id_shard(mirror), &letter, sizeof letter, walk->error)) return false;
    }
    return true;
}

static bool expand(Walk *walk, State state) {
    uint32_t node = walk->search->labels.vertices.items[state.vertex].node;
    for (Subset part = (state.subset - 1) & state.subset; part; part = (part - 1) & state.subset) {
        Cost rest = cost_at(walk->search, state.vertex, state.subset ^ part);
        if (rest <= state.budget && !offer(walk, (State){state.budget - rest, state.vertex, part}))
            return false;
    }
    return candidates_mark(walk->candidates, walk->local, node, walk->error) &&
           post_to_mirrors(walk, node, state) &&
           follow_links(walk, node, state.subset, state.budget) &&
           (node >= walk->search->core.count ||
            follow_core_arcs(walk, node, state.subset, state.budget));
}

/* Links from a ghost lead down to this shard's own bags, so nothing is posted. */
static bool take_letter(Walk *walk, const StateLetter *letter) {
    uint32_t target = letter->target;
    if (!letter->is_for_mirror) {
        uint32_t node = search_node_of_bag(walk->search, target, walk->error);
        return node != NO_INDEX && offer_node(walk, node, letter->subset, letter->budget);
    }
    return follow_core_arcs(walk, target, letter->subset, letter->budget) &&
           (!search_is_ghost(walk->search, target) ||
            follow_links(walk, target, letter->subset, letter->budget));
}

/* Most labelled vertices have one label, too dear to be taken along another arc. */
static bool find_leading_nodes(Walk *walk, Cost cap) {
    const Search *search = walk->search;
    const GrowthBounds *bounds = search->bounds;
    if (!ALLOCATE_ZEROED(walk->may_lead, search->core.count / 64 + 1, walk->error)) return false;
    for (uint32_t at = 0; at < search->labels.vertices.count; at++) {
        const LabelledVertex *vertex = &search->labels.vertices.items[at];
        if (vertex->node < search->core.count &&
            (vertex->count != 1 || vertex->only.cost + bounds->lightest +
                                           bounds->lower[bounds->all ^ vertex->only.subset] <
                                       cap))
            set_bit(walk->may_lead, vertex->node);
    }
    return true;
}

static bool start_at_centres(Walk *walk, Cost cap, Cost limit, size_t samples) {
    const Search *search = walk->search;
    Subset all = search->bounds->all;
    KeyedItems centres = {0};
    bool ok = true;
    for (uint32_t vertex = 0; ok && vertex < search->labels.vertices.count; vertex++) {
        Cost cost = cost_at(search, vertex, all);
        ok = cost >= cap || VECTOR_PUSH(&centres, walk->error, (HeapEntry){cost, vertex});
    }
    ok = ok && keyed_sort(&centres, walk->error);
    for (size_t at = 0; ok && at < centres.count && (at < samples || centres.items[at].key < limit);
         at++)
        ok = offer(walk, (State){cost_max(centres.items[at].key + 1, limit) - 1,
                                 centres.items[at].item, all});
    VECTOR_FREE(&centres);
    return ok;
}

static bool run_round(Walk *walks, Mail *mail, Error *error) {
    for (Walk *walk = walks; walk < walks + mail->shards.count; walk++)
        while (walk->queue.count > 0)
            if (!expand(walk, walk->states.items[heap_pop(&walk->queue).item])) return false;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const StateLetter *letters = mail_records(mail, local, sizeof *letters, &count);
        for (size_t at = 0; at < count; at++)
            if (!take_letter(&walks[local], &letters[at])) return false;
    }
    return true;
}

bool explain_labels(Candidates *candidates, Cost cap, Cost limit, size_t samples, Error *error) {
    const Rounds *rounds = candidates->rounds;
    Mail *mail = rounds->context->mail;
    Walk *walks;
    if (!ALLOCATE_ZEROED(walks, rounds->search_count, error)) return false;
    bool ok = true;
    for (uint32_t local = 0; ok && local < rounds->search_count; local++) {
        walks[local] = (Walk){candidates, local, &rounds->searches[local], .error = error};
        ok = find_leading_nodes(&walks[local], cap) &&
             start_at_centres(&walks[local], cap, limit, samples);
    }
    do
        ok = ok && run_round(walks, mail, error);
    while (ok && mail->delivered > 0);
    for (uint32_t local = 0; local < rounds->search_count; local++) {
        VECTOR_FREE(&walks[local].states);
        id_map_free(&walks[local].number);
        heap_free(&walks[local].queue);
        deallocate(walks[local].may_lead);
        VECTOR_FREE(&walks[local].useful_arcs);
        id_map_free(&walks[local].first_useful);
    }
    deallocate(walks);
    return ok;
}
