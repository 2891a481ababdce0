#include "src/sharded/growth/search.h"

/* The first node of a class, as the inverse of degree_class. */
static uint64_t first_of_class(uint32_t class) {
    return class < 8 ? class : (uint64_t)(4 + class % 4) << (class / 4 - 1);
}

/* A shard holds only the arcs that end in it, which for a hub is about an even share. */
static bool sample_degrees(Search *search, uint32_t shard_total, Error *error) {
    enum { SAMPLE = 16 };
    const Core *core = &search->core;
    for (uint32_t class = 0; class < DEGREE_CLASSES && first_of_class(class) < core->count;
         class ++) {
        uint64_t first = first_of_class(class), arcs = 0;
        uint64_t end = count_min(count_min(first_of_class(class + 1), first + SAMPLE), core->count);
        if (!GUARD(core->guard, &core->lightest[first], end - first, error) ||
            (core->lightest[first] == UINT16_MAX &&
             !GUARD(core->guard, &core->first_arc[first], end - first + 1, error)))
            return false;
        for (uint64_t node = first; node < end; node++)
            arcs += core->lightest[first] < UINT16_MAX
                        ? core->lightest[node]
                        : core->first_arc[node + 1] - core->first_arc[node];
        search->degree[class] =
            (uint32_t)count_min(arcs * shard_total / (end - first) + 2, MOST_VOLUME);
    }
    return true;
}

bool search_open(Search *search, const Shard *shard, const Bags *bags, const Detours *detours,
                 uint32_t shard_total, Error *error) {
    *search = (Search){.bags = bags,
                       .link_source = {.bags = bags,
                                       .core = &search->core,
                                       .skeleton = &search->skeleton,
                                       .detours = detours}};
    const Core *core = &search->core;
    if (!core_view(&search->core, shard, error) ||
        !skeleton_view(&search->skeleton, shard, error) ||
        !GUARD(core->guard, &core->first_arc[core->tail_count], 1, error))
        return false;
    search->core_arc_count = core->first_arc[core->tail_count];
    return sample_degrees(search, shard_total, error);
}

void search_shed(Search *search) {
    links_free(&search->query_links);
    labels_free(&search->labels);
    for (size_t subset = 0; subset < search->fronts.count; subset++)
        VECTOR_FREE(&search->fronts.items[subset]);
    VECTOR_FREE(&search->fronts);
    VECTOR_FREE(&search->found);
    VECTOR_FREE(&search->new_labels);
    VECTOR_FREE(&search->arrivals);
}

void search_close(Search *search) {
    search_shed(search);
    for (int kind = 0; kind < LINK_KINDS; kind++)
        links_free(&search->shared_links[kind]);
    id_map_free(&search->link_source.ghost_of_ref);
}

bool search_list_shared_links(Search *search, LinkKind kind, Error *error) {
    if (!search->has_shared_links[kind])
        search->has_shared_links[kind] =
            links_of_any_query(&search->shared_links[kind], &search->link_source, kind, error);
    return search->has_shared_links[kind];
}

size_t search_bytes(const Search *search) {
    return labels_bytes(&search->labels) + search->entry_count * sizeof(FrontEntry) +
           search->new_labels.count * sizeof(uint32_t) +
           search->arrivals.count * sizeof(LabelLetter) +
           (search->tables[0]->links.count + 2 * search->tables[1]->links.count) * sizeof(Link);
}

BagId search_bag_of_node(const Search *search, uint32_t node, Error *error) {
    const Skeleton *skeleton = &search->skeleton;
    uint32_t first = skeleton->runs.first_separator;
    if (node < first) return core_id(&search->core, search->bags, node, error);
    if (!GUARD(skeleton->guard, &skeleton->bag[node - first], 1, error)) return NO_ID;
    return id_make(search->bags->shard, skeleton->bag[node - first]);
}

uint32_t search_node_of_bag(const Search *search, uint32_t bag, Error *error) {
    const uint32_t *node = &search->skeleton.node_of_bag[bag];
    return GUARD(search->skeleton.guard, node, 1, error) ? *node : NO_INDEX;
}

bool search_arc_is_broken(const Search *search, uint32_t arc, bool *is_broken, Error *error) {
    const Route *route = &search->core.route[arc];
    if (!GUARD(search->core.guard, route, 1, error) ||
        !bags_check_ref(search->bags, route->via, error))
        return false;
    *is_broken = detours_break(search->link_source.detours, search->bags, *route);
    return true;
}

/* Links for detours were read from the bags, which are therefore guarded. */
bool search_link_is_broken(const Search *search, const Link *link, bool *is_broken, Error *error) {
    const Bags *bags = search->bags;
    *is_broken = false;
    if (link->node == NO_INDEX) return true;
    BagId bag = search_bag_of_node(search, link->node, error);
    if (bag == NO_ID) return false;
    Route route = bags->route[bags->first_arc[id_index(bag)] + link->position];
    *is_broken = detours_break(search->link_source.detours, bags, route);
    return true;
}

static bool clear_subsets(Search *search, size_t subsets, Error *error) {
    if (!VECTOR_RESERVE(&search->fronts, subsets, error) ||
        !VECTOR_RESERVE(&search->found, subsets, error))
        return false;
    while (search->fronts.count < subsets)
        search->fronts.items[search->fronts.count++] = (Front){0};
    for (size_t subset = 0; subset < subsets; subset++) {
        search->fronts.items[subset].count = 0;
        search->found.items[subset] = (FoundTree){COST_INFINITE, NO_INDEX};
    }
    return true;
}

static bool bar_avoided(Search *search, const Query *query, Error *error) {
    for (size_t at = 0; at < query->avoided_count; at++) {
        if (id_shard(query->avoided[at]) != search->bags->shard) continue;
        uint32_t node = search_node_of_bag(search, id_index(query->avoided[at]), error);
        if (node == NO_INDEX || !labels_reserve(&search->labels, 1, error)) return false;
        uint32_t vertex = labels_find_or_add(&search->labels, node, (Label){0});
        search->labels.vertices.items[vertex].count = IS_AVOIDED;
    }
    return true;
}

bool search_begin(Search *search, const Query *query, const GrowthBounds *bounds, Mail *mail,
                  LinkKind kind, Error *error) {
    search->bounds = bounds;
    search->mail = mail;
    search->tables[0] = &search->shared_links[kind];
    search->tables[1] = &search->query_links;
    if (!search_list_shared_links(search, kind, error) ||
        !links_above_members(&search->query_links, &search->link_source, kind, &query->groups,
                             error))
        return false;
    search->steps = 8 * search->query_links.links.count;
    search->labels.merge_steps = 0;
    search->labels.merge_row = row_merge_for(query->simd);
    if (!search->labels.merge_row)
        return FAIL(error, ERROR_INPUT, "this processor lacks the instructions that --simd names");
    return search_first_origin(search, 2) < NO_INDEX ||
           FAIL(error, ERROR_LIMIT, "a shard has too many arcs for growth; use more shards");
}

bool search_queue(Search *search, Subset subset, Cost cost, size_t first, uint64_t volume,
                  Error *error) {
    const GrowthBounds *bounds = search->bounds;
    size_t end = search->new_labels.count;
    if (first == end || cost + bounds->lightest >= bounds->push_limit[subset]) {
        search->new_labels.count = first;
        return true;
    }
    if (end >= NO_INDEX) return FAIL(error, ERROR_LIMIT, "a shard has too many labels for growth");
    search->entry_count++;
    FrontEntry entry = {.key = 2 * cost + bounds->lightest,
                        .cost = cost,
                        .first = (uint32_t)first,
                        .end = (uint32_t)end,
                        .vertex = NO_INDEX,
                        .volume = count_min(volume, MOST_VOLUME) & MOST_VOLUME,
                        .kind = NEW_LABELS};
    if (end - first == 1) entry.vertex = search->new_labels.items[--search->new_labels.count];
    return front_add(&search->fronts.items[subset], entry, error);
}

static bool note_label(Search *search, uint32_t vertex, Subset subset, Cost cost, Error *error) {
    const GrowthBounds *bounds = search->bounds;
    FoundTree *found = &search->found.items[subset];
    if (cost < found->cost) *found = (FoundTree){cost, vertex};
    if (cost + bounds->lightest >= bounds->push_limit[subset]) return true;
    search->entry_count++;
    FrontEntry entry = {
        .key = 2 * cost + bounds->lightest,
        .cost = cost,
        .vertex = vertex,
        .volume = search_degree(search, search->labels.vertices.items[vertex].node) & MOST_VOLUME,
        .kind = NEW_LABELS};
    return front_add(&search->fronts.items[subset], entry, error);
}

bool search_lower(Search *search, uint32_t vertex, Label label, Error *error) {
    const Labels *labels = &search->labels;
    if (!labels_lower(&search->labels, vertex, label, error)) return false;
    for (size_t at = 0; at < labels->changes.count; at++) {
        LabelChange merge = labels->changes.items[at];
        if (!note_label(search, vertex, merge.subset, merge.cost, error)) return false;
    }
    search->steps += 4 + 2 * labels->changes.count;
    return true;
}

bool search_offer(Search *search, uint32_t node, Label label, Error *error) {
    Labels *labels = &search->labels;
    if (!labels_reserve(labels, 1, error)) return false;
    size_t known = labels->vertices.count;
    uint32_t vertex = labels_find_or_add(labels, node, label);
    search->steps += 4;
    if (vertex < known && labels_cost(labels, vertex, label.subset) <= label.cost) return true;
    return (vertex == known || search_lower(search, vertex, label, error)) &&
           note_label(search, vertex, label.subset, label.cost, error);
}

bool search_seed(Search *search, const Query *query, Error *error) {
    const GrowthBounds *bounds = search->bounds;
    const Groups *groups = &query->groups;
    search->new_labels.count = search->arrivals.count = search->entry_count = 0;
    if (!labels_reset(&search->labels, bounds->group_count, bounds->merge_limit, error) ||
        !clear_subsets(search, (size_t)bounds->all + 1, error) ||
        !bar_avoided(search, query, error))
        return false;
    for (uint32_t group = 0; group < groups->count; group++) {
        for (size_t at = groups->first[group]; at < groups->first[group + 1]; at++) {
            if (id_shard(groups->members[at]) != search->bags->shard) continue;
            uint32_t node = search_node_of_bag(search, id_index(groups->members[at]), error);
            if (node == NO_INDEX ||
                !search_offer(search, node, (Label){0, (Subset)1 << group, NO_INDEX}, error))
                return false;
        }
    }
    return true;
}
