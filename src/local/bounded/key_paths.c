/* The pass goes up the tree. Every vertex of the graph belongs to the region of the nearest tree
 * vertex, and each subtree keeps a mergeable heap of the crossings that leave its regions. The
 * regions of the vertices that a move takes out are shared out again, for that move alone. */
#include "src/local/bounded/key_paths.h"

#include "src/base/keyed_sort.h"
#include "src/base/union_find.h"
#include "src/local/instance/voronoi.h"

#include <string.h>

/* An edge between two regions, as a node of a skew heap. */
typedef struct {
    Cost length;              /* from base to base */
    uint32_t edge, near, far; /* the last two are the bases */
    uint32_t left, right;
} Crossing;

/* What the pass knows of a tree vertex. */
typedef struct {
    uint32_t place, size; /* in preorder, and of its subtree */
    uint32_t region;      /* the first vertex in it */
    uint32_t crossings;   /* the top of its heap */
    uint32_t latest;      /* the last crossing that was made to it */
    bool is_moved;        /* by an earlier move, so nothing may be hung on it */
    bool is_pinned;       /* an earlier move hangs on it, so it must stay */
} TreeNode;

typedef struct {
    Heuristics *heuristics;
    const Subproblem *problem;
    TreeNode *nodes;    /* [vertices] */
    uint32_t *preorder; /* [tree vertices] */
    Nearest *nearest;   /* [vertices] */
    Nearest *repaired;  /* [vertices] for the orphans; NOTHING_NEAR between moves */
    bool *is_orphan;    /* [vertices] */
    uint32_t *next_in_region;
    VECTOR(Crossing) crossings;
    /* The move at hand: it takes out what lies in the places from `top` to `end` but in no part. */
    uint32_t top, end;
    uint32_t *parts, part_count; /* the roots of the subtrees that it cuts off, in preorder */
    uint32_t *joined;            /* [part_count + 1] disjoint sets; the last is the tree's rest */
    uint32_t *orphans, orphan_count;
    KeyedItems offers; /* edges between parts, by the length of the path */
    bool gains;
} Pass;

static uint32_t meld(Crossing *crossings, uint32_t a, uint32_t b) {
    uint32_t top, *hook = &top;
    while (a != NO_INDEX && b != NO_INDEX) {
        uint32_t least = crossings[a].length <= crossings[b].length ? a : b;
        b ^= a ^ least;
        a = crossings[least].right;
        crossings[least].right = crossings[least].left;
        *hook = least;
        hook = &crossings[least].left;
    }
    *hook = a != NO_INDEX ? a : b;
    return top;
}

static bool is_key(const Pass *pass, uint32_t vertex) {
    const RootedTree *tree = &pass->heuristics->tree;
    return pass->problem->may_be_leaf[vertex] || tree->children[vertex] != 1 ||
           vertex == tree->order[0];
}

static Cost weight_above(const Pass *pass, uint32_t vertex) {
    return subproblem_edge(pass->problem, pass->heuristics->tree.via[vertex]).weight;
}

/* How far from the tree to look for paths shorter than `length`. Each end of a path is searched to
 * its middle, unless one costly vertex may make up most of it. */
static Cost search_radius(const Pass *pass, Cost length) {
    return subproblem_is_plain(pass->problem) ? length / 2 : length;
}

static void number_in_preorder(Pass *pass) {
    const RootedTree *tree = &pass->heuristics->tree;
    TreeNode *nodes = pass->nodes;
    for (uint32_t at = 0; at < tree->count; at++)
        nodes[tree->order[at]] = (TreeNode){0, 1, NO_INDEX, NO_INDEX, NO_INDEX, false, false};
    for (uint32_t at = tree->count - 1; at > 0; at--) {
        TreeNode *child = &nodes[tree->order[at]];
        TreeNode *parent = &nodes[rooted_tree_parent(pass->problem, tree, tree->order[at])];
        child->place = parent->size; /* counted from the parent until the next loop */
        parent->size += child->size;
    }
    for (uint32_t at = 0; at < tree->count; at++) {
        uint32_t vertex = tree->order[at];
        if (at > 0)
            nodes[vertex].place += nodes[rooted_tree_parent(pass->problem, tree, vertex)].place;
        pass->preorder[nodes[vertex].place] = vertex;
    }
}

/* No path helps that is longer than the longest key path. */
static Cost longest_key_path(const Pass *pass) {
    Cost longest = 0, length = 0;
    for (uint32_t place = 1; place < pass->heuristics->tree.count; place++) {
        length += weight_above(pass, pass->preorder[place]) +
                  subproblem_value(pass->problem, pass->preorder[place]).cost;
        longest = cost_max(longest, length);
        if (is_key(pass, pass->preorder[place])) length = 0;
    }
    return longest;
}

/* Gives the base a heap with its shortest crossing to each other region. */
static bool gather_crossings(Pass *pass, uint32_t base) {
    TreeNode *node = &pass->nodes[base];
    uint32_t first = (uint32_t)pass->crossings.count;
    for (uint32_t vertex = node->region; vertex != NO_INDEX; vertex = pass->next_in_region[vertex])
        FOR_NEIGHBOURS (next, &pass->problem->adjacency, vertex) {
            Nearest far = pass->nearest[next->to];
            pass->heuristics->run->steps += 2;
            if (far.base == base || far.base == NO_INDEX) continue;
            Cost length = pass->nearest[vertex].distance + next->weight + far.distance;
            Crossing crossing = {length, next->edge, base, far.base, NO_INDEX, NO_INDEX};
            uint32_t *latest = &pass->nodes[far.base].latest;
            if (*latest == NO_INDEX || *latest < first) {
                *latest = (uint32_t)pass->crossings.count;
                if (!VECTOR_PUSH(&pass->crossings, pass->heuristics->run->error, crossing))
                    return false;
            } else if (length < pass->crossings.items[*latest].length)
                pass->crossings.items[*latest] = crossing;
        }
    for (uint32_t at = first; at < pass->crossings.count; at++)
        node->crossings = meld(pass->crossings.items, node->crossings, at);
    pass->heuristics->run->steps += HEAP_STEPS * (pass->crossings.count - first);
    return true;
}

/* The part that a tree vertex falls in; NO_INDEX if it is taken out or may not be used. */
static uint32_t part_of(const Pass *pass, uint32_t vertex) {
    if (vertex == NO_INDEX || pass->nodes[vertex].is_moved) return NO_INDEX;
    uint32_t place = pass->nodes[vertex].place, low = 0, high = pass->part_count;
    if (place < pass->top || place >= pass->end) return pass->part_count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        *(pass->nodes[pass->parts[middle]].place <= place ? &low : &high) = middle;
    }
    const TreeNode *root = &pass->nodes[pass->parts[low]];
    return place - root->place < root->size ? low : NO_INDEX;
}

static const Nearest *nearest_now(const Pass *pass, uint32_t vertex) {
    return pass->is_orphan[vertex] ? &pass->repaired[vertex] : &pass->nearest[vertex];
}

/* Lists the regions of the vertices taken out. Returns what that saves: 0 if one is pinned. */
static Cost take_out(Pass *pass) {
    Cost saving = 0, lost = 0;
    for (uint32_t place = pass->top, part = 0; place < pass->end;) {
        uint32_t vertex = pass->preorder[place];
        const TreeNode *node = &pass->nodes[vertex];
        saving += weight_above(pass, vertex);
        if (part < pass->part_count && vertex == pass->parts[part]) {
            place += node->size;
            part++;
            continue;
        }
        if (node->is_pinned) return 0;
        saving += subproblem_value(pass->problem, vertex).cost;
        lost += subproblem_value(pass->problem, vertex).prize;
        for (uint32_t at = node->region; at != NO_INDEX; at = pass->next_in_region[at]) {
            pass->orphans[pass->orphan_count++] = at;
            pass->is_orphan[at] = true;
            pass->repaired[at] = NOTHING_NEAR;
        }
        place++;
    }
    return saving - cost_min(saving, lost);
}

static bool offer(Pass *pass, uint32_t edge, Cost length, Cost saving) {
    return length >= saving ||
           VECTOR_PUSH(&pass->offers, pass->heuristics->run->error, (HeapEntry){length, edge});
}

static void adopt(Pass *pass, uint32_t orphan, Nearest from, const Neighbour *edge, Cost saving) {
    Cost distance = from.distance + subproblem_step(pass->problem, edge->weight, orphan);
    if (distance > search_radius(pass, saving) || distance >= pass->repaired[orphan].distance)
        return;
    pass->repaired[orphan] = (Nearest){distance, from.base, edge->edge};
    heap_lower(&pass->heuristics->heap, orphan, distance);
}

/* Shares the orphans out among the parts, and offers the edges at which two parts meet. */
static bool repair_regions(Pass *pass, Cost saving) {
    const Adjacency *adjacency = &pass->problem->adjacency;
    Heap *heap = &pass->heuristics->heap;
    bool ok = true;
    for (uint32_t at = 0; at < pass->orphan_count; at++) {
        FOR_NEIGHBOURS (next, adjacency, pass->orphans[at])
            if (!pass->is_orphan[next->to] &&
                part_of(pass, pass->nearest[next->to].base) != NO_INDEX)
                adopt(pass, pass->orphans[at], pass->nearest[next->to], next, saving);
        pass->heuristics->run->steps +=
            HEAP_STEPS + 4 * adjacency_degree(adjacency, pass->orphans[at]);
    }
    while (heap->count > 0) {
        uint32_t vertex = heap_pop(heap).item;
        Nearest here = pass->repaired[vertex];
        uint32_t part = part_of(pass, here.base);
        FOR_NEIGHBOURS (next, adjacency, vertex) {
            if (pass->is_orphan[next->to]) adopt(pass, next->to, here, next, saving);
            if (heap->place[next->to] != NO_INDEX) continue; /* it will see this edge in its turn */
            const Nearest *there = nearest_now(pass, next->to);
            uint32_t other = there->base == here.base ? part : part_of(pass, there->base);
            if (other != part && other != NO_INDEX)
                ok = ok && offer(pass, next->edge, here.distance + next->weight + there->distance,
                                 saving);
        }
    }
    return ok;
}

/* Offers a part's crossings up to the first that reaches the rest of the tree. Those before it lie
 * inside the subtree of every later move, so they are dropped. */
static bool offer_crossings(Pass *pass, uint32_t part, Cost saving) {
    uint32_t *top = &pass->nodes[pass->parts[part]].crossings;
    while (*top != NO_INDEX && pass->crossings.items[*top].length < saving) {
        Crossing crossing = pass->crossings.items[*top];
        uint32_t other = part_of(pass, crossing.far);
        if (other != part && other != NO_INDEX &&
            !offer(pass, crossing.edge, crossing.length, saving))
            return false;
        if (other == pass->part_count) break;
        *top = meld(pass->crossings.items, crossing.left, crossing.right);
    }
    return true;
}

/* Kruskal's algorithm on the parts. Keeps the offers that it takes, and returns their cost. */
static Cost rejoin(Pass *pass) {
    Cost cost = 0;
    size_t taken = 0;
    union_find_reset(pass->joined, pass->part_count + 1);
    for (size_t at = 0; at < pass->offers.count && taken < pass->part_count; at++) {
        InstanceEdge ends = subproblem_edge(pass->problem, pass->offers.items[at].item);
        if (!union_find_join(pass->joined, part_of(pass, nearest_now(pass, ends.from)->base),
                             part_of(pass, nearest_now(pass, ends.to)->base)))
            continue;
        cost = cost_add(cost, pass->offers.items[at].key);
        pass->offers.items[taken++] = pass->offers.items[at];
    }
    pass->offers.count = taken;
    return taken == pass->part_count ? cost : COST_INFINITE;
}

static void lay_path(Pass *pass, uint32_t vertex) {
    for (; nearest_now(pass, vertex)->via != NO_INDEX;
         vertex = subproblem_other_end(pass->problem, nearest_now(pass, vertex)->via, vertex))
        pass->heuristics->trial.inside[vertex] = true;
    pass->nodes[vertex].is_pinned = true;
}

static void make_move(Pass *pass) {
    for (uint32_t at = 0; at < pass->orphan_count; at++)
        if (pass->heuristics->tree.inside[pass->orphans[at]])
            pass->heuristics->trial.inside[pass->orphans[at]] = false;
    for (size_t at = 0; at < pass->offers.count; at++) {
        InstanceEdge ends = subproblem_edge(pass->problem, pass->offers.items[at].item);
        lay_path(pass, ends.from);
        lay_path(pass, ends.to);
    }
    for (uint32_t place = pass->top; place < pass->end;) {
        TreeNode *node = &pass->nodes[pass->preorder[place]];
        place += node->is_moved ? node->size : 1;
        node->is_moved = true;
    }
    pass->gains = true;
}

static bool try_move(Pass *pass) {
    pass->offers.count = 0;
    Cost saving = take_out(pass);
    bool ok = saving == 0 || repair_regions(pass, saving);
    for (uint32_t part = 0; ok && part < pass->part_count; part++)
        ok = offer_crossings(pass, part, saving);
    ok = ok && keyed_sort(&pass->offers, pass->heuristics->run->error);
    if (ok && rejoin(pass) < saving) make_move(pass);
    while (pass->orphan_count > 0)
        pass->is_orphan[pass->orphans[--pass->orphan_count]] = false;
    return ok;
}

static void inherit_crossings(Pass *pass, TreeNode *heir, uint32_t place) {
    const TreeNode *node = &pass->nodes[pass->preorder[place]];
    heir->crossings = meld(pass->crossings.items, heir->crossings, node->crossings);
}

/* Tries to take out the key vertex, and then the key path above it. */
static bool visit(Pass *pass, uint32_t vertex) {
    TreeNode *node = &pass->nodes[vertex];
    bool is_loose = !pass->problem->is_terminal[vertex] && node->size > 1;
    pass->end = node->place + node->size;
    for (pass->top = node->place; !is_key(pass, pass->preorder[pass->top - 1]);)
        pass->top--;
    pass->part_count = 0;
    for (uint32_t place = node->place + 1; place < pass->end;) {
        const TreeNode *child = &pass->nodes[pass->preorder[place]];
        is_loose = is_loose && !child->is_moved;
        for (; !child->is_moved && !is_key(pass, pass->preorder[place]); place++)
            inherit_crossings(pass, node, place);
        if (!child->is_moved) pass->parts[pass->part_count++] = pass->preorder[place];
        place = child->place + child->size;
    }
    if (is_loose && !try_move(pass)) return false;
    if (node->is_moved) return true;
    for (uint32_t part = 0; part < pass->part_count; part++)
        inherit_crossings(pass, node, pass->nodes[pass->parts[part]].place);
    pass->parts[0] = vertex;
    pass->part_count = 1;
    return try_move(pass);
}

static bool run_pass(Pass *pass) {
    Heuristics *heuristics = pass->heuristics;
    uint32_t count = pass->problem->graph.vertex_count;
    number_in_preorder(pass);
    voronoi_grow(heuristics->run, pass->problem, heuristics->tree.inside,
                 search_radius(pass, longest_key_path(pass)), &heuristics->heap, pass->nearest);
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        if (pass->nearest[vertex].base == NO_INDEX) continue;
        TreeNode *node = &pass->nodes[pass->nearest[vertex].base];
        pass->next_in_region[vertex] = node->region;
        node->region = vertex;
    }
    memcpy(heuristics->trial.inside, heuristics->tree.inside, count * sizeof(bool));
    for (uint32_t place = heuristics->tree.count - 1; place > 0 && !run_is_over(heuristics->run);
         place--) {
        uint32_t vertex = pass->preorder[place];
        if (!gather_crossings(pass, vertex) || (is_key(pass, vertex) && !visit(pass, vertex)))
            return false;
    }
    if (pass->gains) heuristics_accept_trial(heuristics);
    return true;
}

bool exchange_key_paths(Heuristics *heuristics) {
    uint32_t count = heuristics->problem->graph.vertex_count;
    Scratch scratch = {.error = heuristics->run->error};
    Pass pass = {.heuristics = heuristics, .problem = heuristics->problem};
    TAKE(&scratch, pass.nodes, count, SCRATCH_RAW);
    TAKE(&scratch, pass.preorder, heuristics->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.nearest, count, SCRATCH_RAW);
    TAKE(&scratch, pass.repaired, count, SCRATCH_RAW);
    TAKE(&scratch, pass.is_orphan, count, SCRATCH_ZERO);
    TAKE(&scratch, pass.next_in_region, count, SCRATCH_RAW);
    TAKE(&scratch, pass.parts, heuristics->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.joined, heuristics->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.orphans, count, SCRATCH_RAW);
    bool ok = !scratch.failed &&
              VECTOR_RESERVE(&pass.crossings, heuristics->tree.count, scratch.error) &&
              run_pass(&pass);
    VECTOR_FREE(&pass.crossings);
    VECTOR_FREE(&pass.offers);
    scratch_free(&scratch);
    return ok;
}
