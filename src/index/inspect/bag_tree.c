#include "src/index/inspect/bag_tree.h"

#include "src/team/mail.h"

/* From a bag to the shard of its parent. The `count` vertices that they share follow it. */
typedef struct {
    uint64_t bag;
    uint32_t parent, count; /* NO_INDEX for the root of a component */
} ChildLink;

bool count_over_ranks(Team *team, uint64_t own, uint64_t *before, uint64_t *total, Error *error) {
    Buffer all = {0};
    bool ok = team_gather(team, &own, sizeof own, &all, error);
    *total = *before = 0;
    for (uint32_t rank = 0; ok && rank < team->size; rank++) {
        if (rank == team->rank) *before = *total;
        *total += ((const uint64_t *)all.items)[rank];
    }
    deallocate(all.items);
    return ok;
}

static bool add_bag(BagTree *tree, uint64_t vertex, uint64_t count, Error *error) {
    tree->largest_bag = count_max(tree->largest_bag, count);
    return VECTOR_PUSH(&tree->bags, error, (VertexRun){tree->vertices.count, count}) &&
           VECTOR_PUSH(&tree->vertices, error, vertex);
}

/* `place` gets each bag's position among this rank's, or BAG_TREE_ROOT for a core vertex. */
static bool list_bags(BagTree *tree, const VertexNumbers *numbering, const Bags *bags,
                      Numbers *place, Error *error) {
    bool ok = VECTOR_RESERVE(place, bags->count, error);
    for (uint32_t bag = 0; ok && bag < bags->count; bag++) {
        uint64_t vertex = vertex_number(numbering, id_make(bags->shard, bag));
        bool in_core = bags->flags[bag] & BAG_IN_CORE;
        place->items[bag] = in_core ? BAG_TREE_ROOT : tree->bags.count;
        ok = in_core ? VECTOR_PUSH(&tree->core, error, vertex)
                     : add_bag(tree, vertex, bags_arc_count(bags, bag) + 1ULL, error);
        for (uint64_t arc = bags->first_arc[bag]; ok && arc < bags->first_arc[bag + 1]; arc++)
            ok = VECTOR_PUSH(&tree->vertices, error,
                             vertex_number(numbering, bags_id(bags, bags->head[arc])));
    }
    return ok;
}

static bool post_child_links(const BagTree *tree, const Bags *bags, const Numbers *place,
                             Mail *mail, Error *error) {
    for (uint32_t bag = 0; bag < bags->count; bag++) {
        if (place->items[bag] == BAG_TREE_ROOT) continue;
        VertexRun run = tree->bags.items[place->items[bag]];
        BagId parent = run.count > 1 ? bags_parent(bags, bag) : id_make(bags->shard, NO_INDEX);
        ChildLink link = {tree->bags_before + place->items[bag], id_index(parent),
                          (uint32_t)run.count - 1};
        if (!mail_post(mail, id_shard(parent), &link, sizeof link, error) ||
            !mail_post(mail, id_shard(parent), tree->vertices.items + run.first + 1,
                       link.count * sizeof(uint64_t), error))
            return false;
    }
    return true;
}

static bool add_children(BagTree *tree, const Buffer *inbox, const Numbers *place, Error *error) {
    for (size_t offset = 0; offset < inbox->count;) {
        const ChildLink *link = (const ChildLink *)(inbox->items + offset);
        const uint64_t *shared = (const uint64_t *)(link + 1);
        Child child = {link->parent == NO_INDEX ? BAG_TREE_ROOT : place->items[link->parent],
                       link->bag,
                       {tree->vertices.count, link->count}};
        if (!VECTOR_PUSH(&tree->children, error, child)) return false;
        for (uint32_t at = 0; at < link->count; at++)
            if (!VECTOR_PUSH(&tree->vertices, error, shared[at])) return false;
        offset += sizeof *link + link->count * sizeof *shared;
    }
    return true;
}

/* A stable counting sort: the order of arrival is the same on any number of ranks. */
static bool sort_children(BagTree *tree, Error *error) {
    size_t root = tree->bags.count, count = tree->children.count, *next = NULL;
    Child *sorted = NULL;
    if (!ALLOCATE_ZEROED(next, root + 2, error) || !ALLOCATE(sorted, count, error)) {
        deallocate(next);
        return false;
    }
    for (size_t at = 0; at < count; at++)
        next[count_min(tree->children.items[at].parent, root) + 1]++;
    tree->first_root_child = count - next[root + 1];
    for (size_t parent = 0; parent < root; parent++)
        next[parent + 1] += next[parent];
    for (size_t at = 0; at < count; at++)
        sorted[next[count_min(tree->children.items[at].parent, root)]++] = tree->children.items[at];
    deallocate(next);
    deallocate(tree->children.items);
    tree->children.items = sorted;
    tree->children.capacity = count;
    return true;
}

static bool link_bags(BagTree *tree, const VertexNumbers *numbering, const Numbers *places,
                      Team *team, Error *error) {
    Mail mail;
    bool ok = mail_open(&mail, team, numbering->index->range.total, error);
    for (uint32_t local = 0; ok && local < mail.shards.count; local++)
        ok = post_child_links(tree, &numbering->bags[local], &places[local], &mail, error);
    ok = ok && mail_deliver(&mail, error);
    for (uint32_t local = 0; ok && local < mail.shards.count; local++)
        ok = add_children(tree, &mail.inboxes[local], &places[local], error);
    mail_close(&mail);
    for (size_t at = tree->bags.count - numbering->gaps.count; ok && at < tree->bags.count; at++)
        ok = VECTOR_PUSH(&tree->children, error,
                         (Child){.parent = BAG_TREE_ROOT, .bag = tree->bags_before + at});
    return ok;
}

bool bag_tree_create(BagTree *tree, const VertexNumbers *numbering, Team *team, Error *error) {
    uint32_t count = numbering->index->range.count;
    uint64_t core_before;
    Numbers *places = NULL;
    *tree = (BagTree){0};
    bool ok = ALLOCATE_ZEROED(places, count, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = list_bags(tree, numbering, &numbering->bags[local], &places[local], error);
    for (size_t at = 0; ok && at < numbering->gaps.count; at++)
        ok = add_bag(tree, numbering->gaps.items[at], 1, error);
    ok = ok &&
         count_over_ranks(team, tree->bags.count, &tree->bags_before, &tree->bag_total, error) &&
         link_bags(tree, numbering, places, team, error) && sort_children(tree, error) &&
         count_over_ranks(team, tree->children.count - tree->first_root_child,
                          &tree->root_children_before, &tree->root_child_total, error) &&
         count_over_ranks(team, tree->core.count, &core_before, &tree->core_total, error) &&
         team_max(team, &tree->largest_bag, 1, error);
    tree->largest_bag = count_max(tree->largest_bag, tree->core_total);
    for (uint32_t local = 0; places && local < count; local++)
        deallocate(places[local].items);
    deallocate(places);
    return ok;
}

void bag_tree_free(BagTree *tree) {
    deallocate(tree->vertices.items);
    deallocate(tree->bags.items);
    deallocate(tree->children.items);
    deallocate(tree->core.items);
    *tree = (BagTree){0};
}
