#include "src/sharded/growth/links.h"

/* Up to here, insertion beats qsort. */
enum { FEW_LINKS = 24 };

/* Room must be reserved. */
static void add_both_ways(LinkTable *table, uint32_t node, uint32_t position, uint32_t head,
                          Cost weight) {
    table->unsorted.items[table->unsorted.count++] = (Link){weight, node, head, node, position};
    table->unsorted.items[table->unsorted.count++] = (Link){weight, head, node, node, position};
}

static bool add_node(LinkTable *table, const Skeleton *skeleton, uint32_t node, Error *error) {
    if (!skeleton_check(skeleton, node, error)) return false;
    const Node *record = skeleton_node(skeleton, node);
    size_t count = node_arc_count(record);
    if (!VECTOR_RESERVE(&table->unsorted, table->unsorted.count + 2 * count, error)) return false;
    for (size_t arc = record->first_arc; arc < record->first_arc + count; arc++)
        add_both_ways(table, node, skeleton->position[arc], skeleton->head[arc],
                      packed_at(skeleton->weight, arc));
    table->node_count++;
    return true;
}

static uint32_t node_of_ref(const LinkSource *source, BagRef ref, Error *error) {
    if (ref >= source->bags->count) return id_map_get(&source->ghost_of_ref, ref);
    const uint32_t *node = &source->skeleton->node_of_bag[ref];
    return GUARD(source->skeleton->guard, node, 1, error) ? *node : NO_INDEX;
}

static bool add_whole_bag(LinkTable *table, const LinkSource *source, uint32_t bag, Error *error) {
    const Bags *bags = source->bags;
    uint32_t node = node_of_ref(source, bag, error);
    if (node == NO_INDEX || !bags_check(bags, bag, error)) return false;
    uint32_t count = bags_arc_count(bags, bag);
    if (!VECTOR_RESERVE(&table->unsorted, table->unsorted.count + 2 * (size_t)count, error))
        return false;
    for (uint32_t position = 0; position < count; position++) {
        uint64_t arc = bags->first_arc[bag] + position;
        uint32_t head = node_of_ref(source, bags->head[arc], error);
        if (head == NO_INDEX) return false;
        add_both_ways(table, node, position, head, bags->weight[arc]);
    }
    table->node_count++;
    return true;
}

static bool add_nodes(LinkTable *table, const Skeleton *skeleton, uint32_t first, uint32_t end,
                      Error *error) {
    for (uint32_t node = first; node < end; node++)
        if (!add_node(table, skeleton, node, error)) return false;
    return true;
}

static bool is_lighter(const Link *a, const Link *b) {
    return a->weight != b->weight ? a->weight < b->weight : a->head < b->head;
}

static int by_weight(const void *a, const void *b) {
    return is_lighter(b, a) - is_lighter(a, b);
}

static void sort_run(Link *links, size_t count) {
    bool is_sorted = true;
    for (size_t at = 1; at < count; at++)
        is_sorted &= links[at - 1].weight <= links[at].weight;
    if (is_sorted) return;
    if (count > FEW_LINKS) qsort(links, count, sizeof *links, by_weight);
    for (size_t next = 1; count <= FEW_LINKS && next < count; next++) {
        Link link = links[next];
        size_t at = next;
        for (; at > 0 && link.weight < links[at - 1].weight; at--)
            links[at] = links[at - 1];
        links[at] = link;
    }
}

/* Numbers the tails, and leaves in each run the count of its links. */
static void count_by_tail(LinkTable *table) {
    table->lightest = COST_INFINITE;
    for (size_t at = 0; at < table->unsorted.count; at++) {
        const Link *link = &table->unsorted.items[at];
        HashProbe probe = hash_index_probe(&table->run_of_tail, hash_of_node(link->tail));
        uint32_t run = 0;
        bool is_known = false;
        while (!is_known && hash_probe_next(&probe, &run))
            is_known = table->runs.items[run].tail == link->tail;
        if (!is_known) {
            run = (uint32_t)table->runs.count++;
            hash_probe_insert(&probe, run);
            table->runs.items[run] = (LinkRun){link->tail, 0};
        }
        table->runs.items[run].first++;
        table->run_of_link.items[at] = run;
        table->lightest = cost_min(table->lightest, link->weight);
    }
}

/* A counting sort by tail. A link and its reverse bring at most one new tail besides their node. */
static bool group_by_tail(LinkTable *table, Error *error) {
    size_t count = table->unsorted.count, most_tails = count / 2 + table->node_count;
    if (!hash_index_reset(&table->run_of_tail, most_tails, error) ||
        !VECTOR_RESERVE(&table->runs, most_tails + 1, error) ||
        !VECTOR_RESERVE(&table->run_of_link, count, error) ||
        !VECTOR_RESERVE(&table->links, count, error))
        return false;
    count_by_tail(table);
    LinkRun *runs = table->runs.items;
    for (size_t run = 1; run < table->runs.count; run++)
        runs[run].first += runs[run - 1].first;
    runs[table->runs.count] = (LinkRun){NO_INDEX, (uint32_t)count};
    for (size_t at = count; at-- > 0;)
        table->links.items[--runs[table->run_of_link.items[at]].first] = table->unsorted.items[at];
    for (size_t run = 0; run < table->runs.count; run++)
        sort_run(&table->links.items[runs[run].first], runs[run + 1].first - runs[run].first);
    table->links.count = count;
    return true;
}

static void clear(LinkTable *table) {
    table->links.count = table->runs.count = table->unsorted.count = table->node_count = 0;
    id_map_clear(&table->listed);
}

static bool number_ghosts(LinkSource *source, Error *error) {
    const NodeRuns *runs = &source->skeleton->runs;
    if (!GUARD(source->core->guard, &source->core->ref[runs->first_ghost],
               runs->first_separator - runs->first_ghost, error))
        return false;
    for (uint32_t ghost = runs->first_ghost; ghost < runs->first_separator; ghost++) {
        uint32_t *entry = id_map_entry(&source->ghost_of_ref, source->core->ref[ghost], error);
        if (!entry) return false;
        *entry = ghost;
    }
    return true;
}

/* A separator may lie above the members of other shards, so it counts whatever its arcs. */
static bool serves_any_detour(const Bags *bags, uint32_t bag) {
    return bags_arc_count(bags, bag) > (bag < bags->stage_first[1] ? 2 : 0);
}

static bool add_detours(LinkTable *table, LinkSource *source, Error *error) {
    const Bags *bags = source->bags;
    uint32_t end = bags->stage_first[bags->stage_count - 1];
    bool ok = number_ghosts(source, error) && GUARD(bags->guard, bags->first_arc, end + 1, error);
    for (uint32_t bag = 0; ok && bag < end; bag++)
        ok = !serves_any_detour(bags, bag) || add_whole_bag(table, source, bag, error);
    return ok;
}

bool links_of_any_query(LinkTable *table, LinkSource *source, LinkKind kind, Error *error) {
    const NodeRuns *runs = &source->skeleton->runs;
    uint32_t end = kind == LINKS_FOR_TREES ? runs->end_of_roots : runs->first_separator;
    clear(table);
    bool ok = add_nodes(table, source->skeleton, runs->first_separator, end, error) &&
              (kind != LINKS_FOR_DETOURS || add_detours(table, source, error)) &&
              group_by_tail(table, error);
    VECTOR_FREE(&table->unsorted);
    VECTOR_FREE(&table->run_of_link);
    return ok;
}

static bool add_on_the_way(LinkTable *table, const LinkSource *source, LinkKind kind, uint32_t node,
                           Error *error) {
    const Skeleton *skeleton = source->skeleton;
    if (kind == LINKS_FOR_PATHS) return add_node(table, skeleton, node, error);
    if (kind == LINKS_FOR_TREES)
        return add_nodes(table, skeleton, node, skeleton_node(skeleton, node)->end, error);
    uint32_t bag = skeleton->bag[node - skeleton->runs.first_separator];
    return serves_any_detour(source->bags, bag) || add_whole_bag(table, source, bag, error);
}

/* Goes up from a member until it meets what is listed. For trees, a subtree that the skeleton has
 * cut out is taken whole, from its root: the node that lies outside its parent's run. */
static bool add_above(LinkTable *table, const LinkSource *source, LinkKind kind, uint32_t node,
                      Error *error) {
    const Skeleton *skeleton = source->skeleton;
    bool by_runs = kind == LINKS_FOR_TREES;
    uint32_t least = by_runs ? skeleton->runs.end_of_roots : skeleton->runs.first_interior;
    for (uint32_t parent; node != NO_INDEX && node >= least; node = parent) {
        if (!skeleton_check(skeleton, node, error)) return false;
        parent = skeleton_node(skeleton, node)->parent;
        if (parent != NO_INDEX && !skeleton_check(skeleton, parent, error)) return false;
        if (by_runs && parent != NO_INDEX && node < skeleton_node(skeleton, parent)->end) continue;
        uint32_t *mark = id_map_entry(&table->listed, node, error);
        if (!mark) return false;
        if (*mark != NO_INDEX) break;
        *mark = 0;
        if (!add_on_the_way(table, source, kind, node, error)) return false;
    }
    return true;
}

static bool is_affected(const LinkSource *source, BagRef ref) {
    return detours_affect(source->detours, bags_id(source->bags, ref));
}

/* The bags of two arcs that may stand in for a broken shortcut. Wider ones are listed already. */
static bool add_bypassing_bags(LinkTable *table, const LinkSource *source, Error *error) {
    const Bags *bags = source->bags;
    uint32_t end = bags->stage_first[1];
    if (!GUARD(bags->guard, bags->head, bags->first_arc[end], error) ||
        !GUARD(bags->guard, bags->remote, bags->remote_count, error))
        return false;
    for (uint32_t bag = 0; bag < end; bag++) {
        const BagRef *heads = &bags->head[bags->first_arc[bag]];
        if (bags_arc_count(bags, bag) != 2 || !is_affected(source, heads[0]) ||
            !is_affected(source, heads[1]))
            continue;
        uint32_t node = node_of_ref(source, bag, error);
        if (node == NO_INDEX || (id_map_get(&table->listed, node) == NO_INDEX &&
                                 !add_whole_bag(table, source, bag, error)))
            return false;
    }
    return true;
}

/* Each end that lies in this shard gets a link to the other. */
static bool add_displaced_edges(LinkTable *table, const LinkSource *source, Error *error) {
    const InputEdges *edges = &source->detours->displaced;
    for (uint32_t at = 0; at < edges->count; at++) {
        const BagId ends[] = {edges->items[at].from, edges->items[at].to};
        uint32_t nodes[] = {NO_INDEX, NO_INDEX};
        for (int end = 0; end < 2; end++) {
            if (id_shard(ends[end]) != source->bags->shard) continue;
            nodes[end] = node_of_ref(source, id_index(ends[end]), error);
            if (nodes[end] == NO_INDEX) return false;
        }
        for (int end = 0; end < 2; end++) {
            Link link = {edges->items[at].weight, nodes[end], nodes[!end], NO_INDEX, at};
            if (link.tail != NO_INDEX && !VECTOR_PUSH(&table->unsorted, error, link)) return false;
            table->node_count++;
        }
    }
    return true;
}

bool links_above_members(LinkTable *table, const LinkSource *source, LinkKind kind,
                         const Groups *groups, Error *error) {
    clear(table);
    for (size_t at = 0; at < groups->first[groups->count]; at++) {
        if (id_shard(groups->members[at]) != source->bags->shard) continue;
        uint32_t node = node_of_ref(source, id_index(groups->members[at]), error);
        if (node == NO_INDEX || !add_above(table, source, kind, node, error)) return false;
    }
    return (source->detours->marks.count == 0 || (add_bypassing_bags(table, source, error) &&
                                                  add_displaced_edges(table, source, error))) &&
           group_by_tail(table, error);
}

void links_free(LinkTable *table) {
    VECTOR_FREE(&table->links);
    VECTOR_FREE(&table->runs);
    hash_index_free(&table->run_of_tail);
    VECTOR_FREE(&table->unsorted);
    VECTOR_FREE(&table->run_of_link);
    id_map_free(&table->listed);
    *table = (LinkTable){.lightest = 0};
}
