#include "src/sharded/growth/push.h"

enum {
    BATCH = 32,

    MOST_ARRIVING = 64,
    FEW_ARCS = 32, /* so many are pushed ahead of their turn, to spare the heap */
    MOST_ARCS_A_ROUND = 1 << 21,
    STEPS_PER_ARRIVAL = 6,
    STEPS_PER_LABEL = 30,
    MERGE_STEPS_PER_ARC = 16,
};

/* A label on a core arc. */
typedef struct {
    Cost cost;
    uint32_t arc;
    uint32_t head; /* a node; its vertex, once that is looked up */
} ArcLabel;

/* One push of one front. */
typedef struct {
    Search *search;
    Subset subset;
    uint64_t reach; /* arcs up to this key may be taken */
    Cost enough;
    uint64_t pushed;
    Error *error;
    size_t arriving_count;
    ArcLabel *arriving; /* [MOST_ARRIVING] labels that wait for their heads' memory */
} Push;

static bool is_over(const Push *push) {
    return push->search->found.items[push->search->bounds->all].cost <= push->enough;
}

/* A label that has been lowered since has an entry of its own. */
static bool is_stale(const Search *search, Subset subset, uint32_t vertex, Cost cost) {
    return vertex != NO_INDEX && labels_cost(&search->labels, vertex, subset) < cost;
}

static uint64_t volume_below(const Search *search, Subset subset, size_t at, uint64_t key) {
    const Front *front = &search->fronts.items[subset];
    const FrontEntry *entry = &front->items[at];
    if (at >= front->count || entry->key > key) return 0;
    bool is_large = entry->volume > FEW_ARCS;
    uint64_t volume =
        is_large && is_stale(search, subset, entry->vertex, entry->cost) ? 1 : entry->volume;
    for (size_t child = 1; child <= FRONT_ARITY; child++)
        volume += volume_below(search, subset, FRONT_ARITY * at + child, key);
    return volume;
}

uint64_t front_volume(const Search *search, Subset subset, uint64_t key) {
    return search->fronts.items[subset].count ? volume_below(search, subset, 0, key) : 0;
}

/* Where the arcs of the weight of `first` end. They ascend, so this gallops. */
static uint32_t end_of_weight(Packed weights, uint32_t first, uint32_t end) {
    Cost weight = packed_at(weights, first);
    if (packed_at(weights, end - 1) == weight) return end;
    uint64_t low = first, step = 1;
    for (; low + step < end && packed_at(weights, low + step) == weight; step *= 2)
        low += step;
    while (step /= 2)
        if (low + step < end && packed_at(weights, low + step) == weight) low += step;
    return (uint32_t)low + 1;
}

/* Gives the heads that have no label their first, where that is of use, and finds the vertices of
 * the others. Returns a bit for each label that is a first. */
static uint64_t find_heads(Push *push) {
    Labels *labels = &push->search->labels;
    Cost first_limit = push->search->bounds->first_limit[push->subset];
    uint64_t firsts = 0;
    for (size_t at = 0; at < push->arriving_count; at++)
        labels_prefetch_vertex(labels, push->arriving[at].head);
    for (size_t at = 0; at < push->arriving_count; at++) {
        ArcLabel *label = &push->arriving[at];
        size_t known = labels->vertices.count;
        label->head = label->cost >= first_limit
                          ? labels_find(labels, label->head)
                          : labels_find_or_add(labels, label->head,
                                               (Label){label->cost, push->subset, label->arc});
        if (label->head < known) labels_prefetch_cost(labels, label->head, push->subset);
        firsts |= (uint64_t)(label->head == known) << at;
    }
    return firsts;
}

static bool drop_broken_arcs(Push *push) {
    size_t kept = 0;
    for (size_t at = 0; at < push->arriving_count; at++) {
        bool is_broken = false;
        if (!search_arc_is_broken(push->search, push->arriving[at].arc, &is_broken, push->error))
            return false;
        if (!is_broken) push->arriving[kept++] = push->arriving[at];
    }
    push->arriving_count = kept;
    return true;
}

/* Lets the waiting labels arrive. Neighbours of equal cost enter the front as one entry. */
static bool flush(Push *push) {
    Search *search = push->search;
    Labels *labels = &search->labels;
    if (search_has_detours(search) && !drop_broken_arcs(push)) return false;
    size_t count = push->arriving_count, first_queued = search->new_labels.count;
    if (count == 0) return true;
    if (!labels_reserve(labels, count, push->error) ||
        !VECTOR_RESERVE(&search->new_labels, first_queued + count, push->error))
        return false;
    uint64_t firsts = find_heads(push), volume = 0, merge_steps = labels->merge_steps;
    push->arriving_count = 0;
    for (size_t at = 0; at < count; at++) {
        ArcLabel label = push->arriving[at];
        bool is_first = firsts >> at & 1;
        if (is_first || (label.head != NO_INDEX &&
                         label.cost < labels_cost(labels, label.head, push->subset))) {
            if (!is_first &&
                !search_lower(search, label.head, (Label){label.cost, push->subset, label.arc},
                              push->error))
                return false;
            search->new_labels.items[search->new_labels.count++] = label.head;
            volume += search->degree[degree_class(labels->vertices.items[label.head].node)];
        }
        if (at + 1 < count && push->arriving[at + 1].cost == label.cost) continue;
        if (!search_queue(search, push->subset, label.cost, first_queued, volume, push->error))
            return false;
        first_queued = search->new_labels.count;
        volume = 0;
    }
    search->steps += STEPS_PER_ARRIVAL * count;
    push->pushed += (labels->merge_steps - merge_steps) / MERGE_STEPS_PER_ARC;
    return true;
}

/* Sends a label of this cost along some core arcs of one weight. Where it is of no use to a head
 * without labels, most arcs end at a glance at the hash index. */
static bool send_along(Push *push, Cost cost, uint32_t first, uint32_t end) {
    Search *search = push->search;
    const Labels *labels = &search->labels;
    const uint32_t *heads = search->core.head;
    bool needs_labelled_head = cost >= search->bounds->first_limit[push->subset];
    push->pushed += end - first;
    search->steps += end - first;
    while (first < end && !is_over(push)) {
        size_t count = push->arriving_count;
        uint32_t stop = (uint32_t)count_min(end, (uint64_t)first + MOST_ARRIVING - count);
        if (!GUARD(search->core.guard, &heads[first], stop - first, push->error)) return false;
        __builtin_prefetch(&heads[count_min((uint64_t)first + 2 * MOST_ARRIVING, end - 1)]);
        for (; needs_labelled_head && first < stop; first++) {
            push->arriving[count] = (ArcLabel){cost, first, heads[first]};
            count += labels_may_have(labels, heads[first]);
        }
        for (; first < stop; first++) {
            push->arriving[count++] = (ArcLabel){cost, first, heads[first]};
            hash_index_prefetch(&labels->vertex_of_node, hash_of_node(heads[first]));
        }
        push->arriving_count = count;
        if (count > MOST_ARRIVING * 3 / 4 && !flush(push)) return false;
    }
    return true;
}

static bool leave_for_later(Push *push, FrontEntry entry, Cost weight, uint64_t volume) {
    entry.key = 2 * entry.cost + weight;
    entry.volume = count_min(volume, MOST_VOLUME) & MOST_VOLUME;
    push->search->entry_count++;
    return front_add(&push->search->fronts.items[push->subset], entry, push->error);
}

/* Takes the arcs that have the entry's key, and a few more. Their weights are guarded already. */
static bool push_core_arcs(Push *push, FrontEntry entry) {
    Packed weights = push->search->core.weight;
    Cost limit = push->search->bounds->push_limit[push->subset];
    for (uint32_t start = entry.first; entry.first < entry.end;) {
        Cost weight = packed_at(weights, entry.first);
        if (entry.cost + weight >= limit) break;
        uint32_t end = end_of_weight(weights, entry.first, entry.end);
        uint64_t key = 2 * entry.cost + weight;
        if (key > entry.key && (key > push->reach || end - start > FEW_ARCS))
            return leave_for_later(push, entry, weight, end - entry.first);
        if (!send_along(push, entry.cost + weight, entry.first, end)) return false;
        entry.first = end;
    }
    return true;
}

static bool follow_link(Push *push, const Link *link, Label label) {
    Search *search = push->search;
    bool is_broken = false;
    if (search_has_detours(search) && !search_link_is_broken(search, link, &is_broken, push->error))
        return false;
    if (is_broken) return true;
    if (link->head != NO_INDEX && !search_is_ghost(search, link->head))
        return search_offer(search, link->head, label, push->error);
    BagId owner = link->head == NO_INDEX ? search_far_end(search, link)
                                         : search_bag_of_node(search, link->head, push->error);
    LabelLetter letter = {label.cost, label.subset, id_index(owner), search->bags->shard,
                          label.origin};
    return owner != NO_ID &&
           mail_post(search->mail, id_shard(owner), &letter, sizeof letter, push->error);
}

static bool push_links(Push *push, FrontEntry entry) {
    int table = entry.kind == QUERY_LINKS;
    const Link *links = push->search->tables[table]->links.items;
    uint32_t origin = (uint32_t)search_first_origin(push->search, table);
    Cost limit = push->search->bounds->push_limit[push->subset];
    for (; entry.first < entry.end; entry.first++) {
        const Link *link = &links[entry.first];
        Label label = {entry.cost + link->weight, push->subset, origin + entry.first};
        if (label.cost >= limit) break;
        if (entry.cost + label.cost > push->reach)
            return leave_for_later(push, entry, link->weight, 1);
        if (!follow_link(push, link, label)) return false;
        push->pushed++;
    }
    return true;
}

static bool post_to_mirrors(Push *push, uint32_t node, Cost cost) {
    Search *search = push->search;
    const Skeleton *skeleton = &search->skeleton;
    uint32_t shard_total = search->mail->shards.total;
    if (!guard_is_done(skeleton->guard) && !skeleton_check_mirrors(skeleton, node, push->error))
        return false;
    for (uint32_t at = skeleton->first_mirror[node]; at < skeleton->first_mirror[node + 1]; at++) {
        GlobalId mirror = skeleton_mirror(skeleton, at, shard_total);
        LabelLetter letter = {cost, push->subset, id_index(mirror), NO_INDEX, NO_INDEX};
        if (!mail_post(search->mail, id_shard(mirror), &letter, sizeof letter, push->error))
            return false;
        push->pushed++;
    }
    return true;
}

static bool find_core_arcs(const Core *core, uint32_t tail, FrontEntry *entry, Error *error) {
    if (!GUARD(core->guard, &core->first_arc[tail], 2, error)) return false;
    entry->first = core->first_arc[tail];
    entry->end = core->first_arc[tail + 1];
    return guard_check(core->guard, packed_address(core->weight, entry->first),
                       (size_t)(entry->end - entry->first) * core->weight.width, error);
}

static bool push_links_of(Push *push, uint32_t node, FrontEntry entry) {
    for (uint32_t table = 0; table < 2; table++) {
        const LinkRun *run = links_find(push->search->tables[table], node);
        if (!run) continue;
        entry.first = run[0].first;
        entry.end = run[1].first;
        entry.kind = table ? QUERY_LINKS : SHARED_LINKS;
        if (!push_links(push, entry)) return false;
    }
    return true;
}

static uint32_t node_of(const Search *search, const FrontEntry *entry) {
    return search->labels.vertices.items[entry->vertex].node;
}

static bool push_entry(Push *push, FrontEntry entry) {
    Search *search = push->search;
    if (entry.kind == CORE_ARCS) return push_core_arcs(push, entry);
    if (entry.kind != NEW_LABELS) return push_links(push, entry);
    uint32_t node = node_of(search, &entry);
    bool has_mirrors =
        search->mail->shards.total > 1 && node < search->skeleton.runs.first_interior;
    entry.kind = CORE_ARCS;
    return (!has_mirrors || post_to_mirrors(push, node, entry.cost)) &&
           push_links_of(push, node, entry) && push_core_arcs(push, entry);
}

/* Each entry has one vertex or ghost. Three passes, so that each finds its memory loaded. */
static bool push_batch(Push *push, FrontEntry *batch, size_t count) {
    Search *search = push->search;
    const Core *core = &search->core;
    size_t kept = 0;
    for (size_t at = 0; at < count; at++) {
        if (is_stale(search, push->subset, batch[at].vertex, batch[at].cost)) continue;
        if (batch[at].kind == NEW_LABELS && node_of(search, &batch[at]) < core->count)
            __builtin_prefetch(&core->first_arc[node_of(search, &batch[at])]);
        batch[kept++] = batch[at];
    }
    for (FrontEntry *entry = batch; entry < batch + kept; entry++) {
        if (entry->kind == NEW_LABELS) {
            uint32_t node = node_of(search, entry);
            entry->first = entry->end = 0;
            if (node < core->count && !find_core_arcs(core, node, entry, push->error)) return false;
        }
        if (entry->kind > CORE_ARCS) continue;
        __builtin_prefetch(&core->head[entry->first]);
        __builtin_prefetch(packed_address(core->weight, entry->first));
    }
    search->steps += STEPS_PER_LABEL * kept + 4 * count;
    push->pushed += count;
    for (size_t at = 0; at < kept && !is_over(push); at++)
        if (!push_entry(push, batch[at])) return false;
    return flush(push);
}

/* Moves the first entry of the front to the batch, or as many of its labels as there is room for.
 */
static size_t take_first(Search *search, Front *front, FrontEntry *batch, size_t room) {
    FrontEntry *first = front->items;
    size_t count = 0;
    if (first->kind != NEW_LABELS || first->vertex != NO_INDEX) {
        batch[count++] = *first;
    } else {
        uint64_t total = first->end - first->first;
        for (; count < room && first->first < first->end; count++) {
            batch[count] = *first;
            batch[count].vertex = search->new_labels.items[first->first++];
            __builtin_prefetch(&search->labels.vertices.items[batch[count].vertex]);
        }
        first->volume = (first->volume * (total - count) / total) & MOST_VOLUME;
        if (first->first < first->end) return count;
    }
    search->entry_count--;
    front_pop(front);
    return count;
}

bool push_front(Search *search, Subset subset, uint64_t allowance, Cost enough, uint64_t *pushed,
                Error *error) {
    Front *front = &search->fronts.items[subset];
    uint64_t goal = search->bounds->goal[subset], least = search->bounds->key[subset];
    ArcLabel arriving[MOST_ARRIVING];
    Push push = {
        .search = search, .subset = subset, .enough = enough, .error = error, .arriving = arriving};
    FrontEntry batch[BATCH];
    /* Merges earlier in this round may have put labels ahead of those that were counted. */
    if (front_key(front) < least) least = 0;
    while (push.pushed < MOST_ARCS_A_ROUND && !is_over(&push)) {
        /* In a small front the keys lie far apart, and the later ones may never be due. */
        size_t count = 0, most_early = front->count / 8;
        uint64_t planned = push.pushed, first_key = front_key(front);
        for (uint64_t key; count < BATCH && (key = front_key(front)) < goal;) {
            planned += front->items[0].volume;
            if ((key > least && planned > allowance) || (key > first_key && count > most_early))
                break;
            push.reach = key;
            count += take_first(search, front, batch + count, BATCH - count);
        }
        if (count == 0) break;
        if (!push_batch(&push, batch, count)) return false;
    }
    *pushed += push.pushed;
    return true;
}

static bool take_at_owner(Search *search, const LabelLetter *letter, Error *error) {
    uint64_t origin = search_first_origin(search, 2) + search->arrivals.count;
    if (origin >= NO_INDEX)
        return FAIL(error, ERROR_LIMIT, "a shard has too many labels for growth");
    uint32_t node = search_node_of_bag(search, letter->target, error);
    return node != NO_INDEX && VECTOR_PUSH(&search->arrivals, error, *letter) &&
           search_offer(search, node, (Label){letter->cost, letter->subset, (uint32_t)origin},
                        error);
}

/* Links from a ghost lead down to this shard's own bags, so nothing is posted. */
static bool push_from_ghost(Push *push, const LabelLetter *letter) {
    Search *search = push->search;
    FrontEntry entry = {.key = 2 * letter->cost + search->bounds->lightest,
                        .cost = letter->cost,
                        .vertex = NO_INDEX,
                        .kind = CORE_ARCS};
    if (letter->subset != push->subset && !flush(push)) return false;
    push->subset = letter->subset;
    push->reach = entry.key;
    search->steps += STEPS_PER_LABEL;
    return find_core_arcs(&search->core, letter->target, &entry, push->error) &&
           (!search_is_ghost(search, letter->target) ||
            push_links_of(push, letter->target, entry)) &&
           push_core_arcs(push, entry);
}

/* Starts to load the arcs of the ghosts that these letters are for. */
static bool prefetch_ghosts(const Core *core, const LabelLetter *letters, size_t count,
                            Error *error) {
    for (const LabelLetter *letter = letters; letter < letters + count; letter++)
        if (letter->shard == NO_INDEX) __builtin_prefetch(&core->first_arc[letter->target]);
    for (const LabelLetter *letter = letters; letter < letters + count; letter++) {
        if (letter->shard != NO_INDEX) continue;
        if (!GUARD(core->guard, &core->first_arc[letter->target], 1, error)) return false;
        __builtin_prefetch(&core->head[core->first_arc[letter->target]]);
        __builtin_prefetch(packed_address(core->weight, core->first_arc[letter->target]));
    }
    return true;
}

bool push_letters(Search *search, const LabelLetter *letters, size_t count, Error *error) {
    ArcLabel arriving[MOST_ARRIVING];
    Push push = {.search = search, .error = error, .arriving = arriving};
    for (size_t at = 0; at < count; at++) {
        if (at % BATCH == 0 &&
            !prefetch_ghosts(&search->core, &letters[at], count_min(BATCH, count - at), error))
            return false;
        if (!(letters[at].shard == NO_INDEX ? push_from_ghost(&push, &letters[at])
                                            : take_at_owner(search, &letters[at], error)))
            return false;
    }
    return flush(&push);
}
