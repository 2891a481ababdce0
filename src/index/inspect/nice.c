#include "src/index/inspect/nice.h"

#include <inttypes.h>

/* Each child of a bag repeats it once for every vertex that it lacks, so a large core would fill
 * any disk. */
#define MOST_VERTICES_IN_BAGS 2e10

typedef struct {
    const NiceTree *tree;
    const TreeVisitor *visitor;
    uint64_t next_bag;
    Error *error;
} Walk;

typedef struct {
    const uint64_t *vertices;
    size_t count;
} Contents;

static Contents contents_of(const BagTree *plain, VertexRun run) {
    return (Contents){run.count ? plain->vertices.items + run.first : NULL, run.count};
}

static bool visit_bag(const Walk *walk, uint64_t bag, Contents contents) {
    const TreeVisitor *visitor = walk->visitor;
    return !visitor->bag ||
           visitor->bag(visitor->context, bag, contents.vertices, contents.count, walk->error);
}

static bool visit_edge(const Walk *walk, uint64_t parent, uint64_t child) {
    const TreeVisitor *visitor = walk->visitor;
    return !visitor->edge || visitor->edge(visitor->context, parent, child, walk->error);
}

static bool visit_child(const Walk *walk, uint64_t parent, uint64_t child, Contents contents) {
    return visit_bag(walk, child, contents) && visit_edge(walk, parent, child);
}

static bool has_vertex(Contents contents, uint64_t vertex) {
    for (size_t at = 0; at < contents.count; at++)
        if (contents.vertices[at] == vertex) return true;
    return false;
}

/* Drops vertices one bag at a time, from `*bag` down to one that holds only `kept`. */
static bool forget_vertices(Walk *walk, uint64_t *bag, Contents from, Contents kept) {
    uint64_t *vertices = walk->tree->scratch;
    size_t count = 0;
    for (; count < kept.count; count++)
        vertices[count] = kept.vertices[count];
    for (size_t at = 0; at < from.count && count < from.count; at++)
        if (!has_vertex(kept, from.vertices[at])) vertices[count++] = from.vertices[at];
    for (; count > kept.count; *bag = walk->next_bag++)
        if (!visit_child(walk, *bag, walk->next_bag, (Contents){vertices, --count})) return false;
    return true;
}

/* Hangs a child below `bag`. If more are to come, `bag` is a join, and they go below `next`. */
static bool attach_child(Walk *walk, uint64_t bag, uint64_t next, Contents contents,
                         const Child *child) {
    if (next) {
        uint64_t copy = walk->next_bag++;
        if (!visit_child(walk, bag, next, contents) || !visit_child(walk, bag, copy, contents))
            return false;
        bag = copy;
    }
    return forget_vertices(walk, &bag, contents, contents_of(walk->tree->plain, child->shared)) &&
           visit_edge(walk, bag, walk->tree->first_plain + child->bag);
}

static bool visit_plain_bag(Walk *walk, uint64_t place, size_t *child) {
    const BagTree *plain = walk->tree->plain;
    const Child *children = plain->children.items;
    Contents contents = contents_of(plain, plain->bags.items[place]);
    uint64_t bag = walk->tree->first_plain + plain->bags_before + place;
    size_t end = *child;
    while (end < plain->children.count && children[end].parent == place)
        end++;
    if (!visit_bag(walk, bag, contents)) return false;
    if (*child == end) return forget_vertices(walk, &bag, contents, (Contents){0});
    for (; *child < end; ++*child) {
        uint64_t next = *child + 1 < end ? walk->next_bag++ : 0;
        if (!attach_child(walk, bag, next, contents, &children[*child])) return false;
        bag = next;
    }
    return true;
}

static bool visit_root(Walk *walk, Contents core) {
    bool ok = visit_bag(walk, 1, (Contents){0});
    for (uint64_t count = 1; ok && count <= core.count; count++)
        ok = visit_child(walk, count, count + 1, (Contents){core.vertices, count});
    uint64_t bag = core.count + 1;
    return ok && (walk->tree->plain->root_child_total ||
                  forget_vertices(walk, &bag, core, (Contents){0}));
}

static bool walk_below_bags(Walk *walk, Contents core) {
    bool ok = !walk->tree->has_root || visit_root(walk, core);
    size_t child = 0;
    for (uint64_t place = 0; ok && place < walk->tree->plain->bags.count; place++)
        ok = visit_plain_bag(walk, place, &child);
    return ok;
}

static bool walk_below_root(Walk *walk, Contents core) {
    const BagTree *plain = walk->tree->plain;
    uint64_t number = plain->root_children_before;
    for (size_t child = plain->first_root_child; child < plain->children.count; child++) {
        uint64_t bag = core.count + ++number;
        if (!attach_child(walk, bag, number < plain->root_child_total ? bag + 1 : 0, core,
                          &plain->children.items[child]))
            return false;
    }
    return true;
}

static bool walk_part(Walk *walk, TreePart part) {
    Contents core = {(const uint64_t *)walk->tree->core.items, walk->tree->plain->core_total};
    return part == PART_BELOW_ROOT ? walk_below_root(walk, core) : walk_below_bags(walk, core);
}

bool nice_tree_visit(const NiceTree *tree, TreePart part, const TreeVisitor *visitor,
                     Error *error) {
    return walk_part(&(Walk){tree, visitor, tree->first_other[part], error}, part);
}

static bool number_other_bags(NiceTree *tree, Team *team, Error *error) {
    tree->bag_total = tree->first_plain + tree->plain->bag_total - 1;
    for (TreePart part = 0; part < PART_COUNT; part++) {
        Walk count = {tree, &(TreeVisitor){0}, 1, error};
        uint64_t before, total;
        if (!walk_part(&count, part) ||
            !count_over_ranks(team, count.next_bag - 1, &before, &total, error))
            return false;
        tree->first_other[part] = tree->bag_total + before + 1;
        tree->bag_total += total;
    }
    return true;
}

static bool check_size(const BagTree *plain, Error *error) {
    double core = (double)plain->core_total;
    double vertices = core * core / 2 * (double)(plain->root_child_total + 1);
    return vertices <= MOST_VERTICES_IN_BAGS ||
           FAIL(error, ERROR_LIMIT,
                "with its core of %" PRIu64
                " vertices, the bags of a nice decomposition would list "
                "about %.0e vertices; export it without --nice",
                plain->core_total, vertices);
}

bool nice_tree_create(NiceTree *tree, const BagTree *plain, Team *team, Error *error) {
    *tree = (NiceTree){.plain = plain, .has_root = team->rank == 0};
    tree->first_plain = plain->core_total + 1 + count_max(plain->root_child_total, 1);
    return check_size(plain, error) &&
           team_gather(team, plain->core.items, plain->core.count * sizeof(uint64_t), &tree->core,
                       error) &&
           ALLOCATE(tree->scratch, plain->largest_bag, error) &&
           number_other_bags(tree, team, error);
}

void nice_tree_free(NiceTree *tree) {
    deallocate(tree->core.items);
    deallocate(tree->scratch);
    *tree = (NiceTree){0};
}
