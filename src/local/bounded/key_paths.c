/* The pass goes up the tree. Every vertex of the graph belongs to the region of the nearest tree
 * vertex, and each subtree keeps a mergeable heap of the bridges that leave its regions. The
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
} Bridge;

/* What the pass knows of a tree vertex. */
typedef struct {
    uint32_t place, size; /* in preorder, and of its subtree */
    uint32_t region;      /* the first vertex in it */
    uint32_t bridges;     /* the top of its heap */
    uint32_t latest;      /* the last bridge that was made to it */
    bool is_moved;        /* by an earlier move, so nothing may be hung on it */
    bool is_pinned;       /* an earlier move hangs on it, so it must stay */
} Seat;

typedef struct {
    Workshop *shop;
    const Problem *problem;
    Seat *seats;        /* [vertices] */
    uint32_t *preorder; /* [tree vertices] */
    Nearest *nearest;   /* [vertices] */
    Nearest *repaired;  /* [vertices] for the orphans; NOTHING_NEAR between moves */
    bool *is_orphan;    /* [vertices] */
    uint32_t *next_in_region;
    VECTOR(Bridge) bridges;
    /* The move at hand: it takes out what lies in the places from `top` to `end` but in no part. */
    uint32_t top, end;
    uint32_t *parts, part_count; /* the roots of the subtrees that it cuts off, in preorder */
    uint32_t *joined;            /* [part_count + 1] disjoint sets; the last is the tree's rest */
    uint32_t *orphans, orphan_count;
    KeyedItems offers; /* edges between parts, by the length of the path */
    bool gains;
} Pass;

static uint32_t meld(Bridge *bridges, uint32_t a, uint32_t b) {
    uint32_t top, *hook = &top;
    while (a != NO_INDEX && b != NO_INDEX) {
        uint32_t least = bridges[a].length <= bridges[b].length ? a : b;
        b ^= a ^ least;
        a = bridges[least].right;
        bridges[least].right = bridges[least].left;
        *hook = least;
        hook = &bridges[least].left;
    }
    *hook = a != NO_INDEX ? a : b;
    return top;
}

static bool is_key(const Pass *pass, uint32_t vertex) {
    return pass->problem->is_terminal[vertex] || pass->shop->tree.children[vertex] > 1;
}

static Cost weight_above(const Pass *pass, uint32_t vertex) {
    return problem_edge(pass->problem, pass->shop->tree.via[vertex]).weight;
}

static void number_in_preorder(Pass *pass) {
    const Span *tree = &pass->shop->tree;
    Seat *seats = pass->seats;
    for (uint32_t at = 0; at < tree->count; at++)
        seats[tree->order[at]] = (Seat){0, 1, NO_INDEX, NO_INDEX, NO_INDEX, false, false};
    for (uint32_t at = tree->count - 1; at > 0; at--) {
        Seat *child = &seats[tree->order[at]];
        Seat *parent = &seats[span_parent(pass->problem, tree, tree->order[at])];
        child->place = parent->size; /* counted from the parent until the next loop */
        parent->size += child->size;
    }
    for (uint32_t at = 0; at < tree->count; at++) {
        uint32_t vertex = tree->order[at];
        if (at > 0) seats[vertex].place += seats[span_parent(pass->problem, tree, vertex)].place;
        pass->preorder[seats[vertex].place] = vertex;
    }
}

/* No path helps that is longer than the longest key path. */
static Cost longest_key_path(const Pass *pass) {
    Cost longest = 0, length = 0;
    for (uint32_t place = 1; place < pass->shop->tree.count; place++) {
        length += weight_above(pass, pass->preorder[place]);
        longest = cost_max(longest, length);
        if (is_key(pass, pass->preorder[place])) length = 0;
    }
    return longest;
}

/* Gives the base a heap with its shortest bridge to each other region. */
static bool gather_bridges(Pass *pass, uint32_t base) {
    Seat *seat = &pass->seats[base];
    uint32_t first = (uint32_t)pass->bridges.count;
    for (uint32_t vertex = seat->region; vertex != NO_INDEX; vertex = pass->next_in_region[vertex])
        FOR_NEIGHBOURS (next, &pass->problem->adjacency, vertex) {
            Nearest far = pass->nearest[next->to];
            pass->shop->run->steps += 2;
            if (far.base == base || far.base == NO_INDEX) continue;
            Cost length = pass->nearest[vertex].distance + next->weight + far.distance;
            Bridge bridge = {length, next->edge, base, far.base, NO_INDEX, NO_INDEX};
            uint32_t *latest = &pass->seats[far.base].latest;
            if (*latest == NO_INDEX || *latest < first) {
                *latest = (uint32_t)pass->bridges.count;
                if (!VECTOR_PUSH(&pass->bridges, pass->shop->run->error, bridge)) return false;
            } else if (length < pass->bridges.items[*latest].length)
                pass->bridges.items[*latest] = bridge;
        }
    for (uint32_t at = first; at < pass->bridges.count; at++)
        seat->bridges = meld(pass->bridges.items, seat->bridges, at);
    pass->shop->run->steps += HEAP_STEPS * (pass->bridges.count - first);
    return true;
}

/* The part that a tree vertex falls in; NO_INDEX if it is taken out or may not be used. */
static uint32_t part_of(const Pass *pass, uint32_t vertex) {
    if (vertex == NO_INDEX || pass->seats[vertex].is_moved) return NO_INDEX;
    uint32_t place = pass->seats[vertex].place, low = 0, high = pass->part_count;
    if (place < pass->top || place >= pass->end) return pass->part_count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        *(pass->seats[pass->parts[middle]].place <= place ? &low : &high) = middle;
    }
    const Seat *root = &pass->seats[pass->parts[low]];
    return place - root->place < root->size ? low : NO_INDEX;
}

static const Nearest *nearest_now(const Pass *pass, uint32_t vertex) {
    return pass->is_orphan[vertex] ? &pass->repaired[vertex] : &pass->nearest[vertex];
}

/* Lists the regions of the vertices taken out. Returns what that saves: 0 if one is pinned. */
static Cost take_out(Pass *pass) {
    Cost saving = 0;
    for (uint32_t place = pass->top, part = 0; place < pass->end;) {
        uint32_t vertex = pass->preorder[place];
        const Seat *seat = &pass->seats[vertex];
        saving += weight_above(pass, vertex);
        if (part < pass->part_count && vertex == pass->parts[part]) {
            place += seat->size;
            part++;
            continue;
        }
        if (seat->is_pinned) return 0;
        for (uint32_t at = seat->region; at != NO_INDEX; at = pass->next_in_region[at]) {
            pass->orphans[pass->orphan_count++] = at;
            pass->is_orphan[at] = true;
            pass->repaired[at] = NOTHING_NEAR;
        }
        place++;
    }
    return saving;
}

static bool offer(Pass *pass, uint32_t edge, Cost length, Cost saving) {
    return length >= saving ||
           VECTOR_PUSH(&pass->offers, pass->shop->run->error, (HeapEntry){length, edge});
}

static void adopt(Pass *pass, uint32_t orphan, Nearest from, const Neighbour *edge, Cost saving) {
    Cost distance = from.distance + edge->weight;
    if (distance > saving / 2 || distance >= pass->repaired[orphan].distance) return;
    pass->repaired[orphan] = (Nearest){distance, from.base, edge->edge};
    heap_lower(&pass->shop->heap, orphan, distance);
}

/* Shares the orphans out among the parts, and offers the edges at which two parts meet. */
static bool repair_regions(Pass *pass, Cost saving) {
    const Adjacency *adjacency = &pass->problem->adjacency;
    Heap *heap = &pass->shop->heap;
    bool ok = true;
    for (uint32_t at = 0; at < pass->orphan_count; at++) {
        FOR_NEIGHBOURS (next, adjacency, pass->orphans[at])
            if (!pass->is_orphan[next->to] &&
                part_of(pass, pass->nearest[next->to].base) != NO_INDEX)
                adopt(pass, pass->orphans[at], pass->nearest[next->to], next, saving);
        pass->shop->run->steps += HEAP_STEPS + 4 * adjacency_degree(adjacency, pass->orphans[at]);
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

/* Offers a part's bridges up to the first that reaches the rest of the tree. Those before it lie
 * inside the subtree of every later move, so they are dropped. */
static bool offer_bridges(Pass *pass, uint32_t part, Cost saving) {
    uint32_t *top = &pass->seats[pass->parts[part]].bridges;
    while (*top != NO_INDEX && pass->bridges.items[*top].length < saving) {
        Bridge bridge = pass->bridges.items[*top];
        uint32_t other = part_of(pass, bridge.far);
        if (other != part && other != NO_INDEX && !offer(pass, bridge.edge, bridge.length, saving))
            return false;
        if (other == pass->part_count) break;
        *top = meld(pass->bridges.items, bridge.left, bridge.right);
    }
    return true;
}

/* Kruskal's algorithm on the parts. Keeps the offers that it takes, and returns their cost. */
static Cost rejoin(Pass *pass) {
    Cost cost = 0;
    size_t taken = 0;
    union_find_reset(pass->joined, pass->part_count + 1);
    for (size_t at = 0; at < pass->offers.count && taken < pass->part_count; at++) {
        InstanceEdge ends = problem_edge(pass->problem, pass->offers.items[at].item);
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
         vertex = problem_other_end(pass->problem, nearest_now(pass, vertex)->via, vertex))
        pass->shop->trial.inside[vertex] = true;
    pass->seats[vertex].is_pinned = true;
}

static void make_move(Pass *pass) {
    for (uint32_t at = 0; at < pass->orphan_count; at++)
        if (pass->shop->tree.inside[pass->orphans[at]])
            pass->shop->trial.inside[pass->orphans[at]] = false;
    for (size_t at = 0; at < pass->offers.count; at++) {
        InstanceEdge ends = problem_edge(pass->problem, pass->offers.items[at].item);
        lay_path(pass, ends.from);
        lay_path(pass, ends.to);
    }
    for (uint32_t place = pass->top; place < pass->end;) {
        Seat *seat = &pass->seats[pass->preorder[place]];
        place += seat->is_moved ? seat->size : 1;
        seat->is_moved = true;
    }
    pass->gains = true;
}

static bool try_move(Pass *pass) {
    pass->offers.count = 0;
    Cost saving = take_out(pass);
    bool ok = saving == 0 || repair_regions(pass, saving);
    for (uint32_t part = 0; ok && part < pass->part_count; part++)
        ok = offer_bridges(pass, part, saving);
    ok = ok && keyed_sort(&pass->offers, pass->shop->run->error);
    if (ok && rejoin(pass) < saving) make_move(pass);
    while (pass->orphan_count > 0)
        pass->is_orphan[pass->orphans[--pass->orphan_count]] = false;
    return ok;
}

static void inherit_bridges(Pass *pass, Seat *heir, uint32_t place) {
    const Seat *seat = &pass->seats[pass->preorder[place]];
    heir->bridges = meld(pass->bridges.items, heir->bridges, seat->bridges);
}

/* Tries to take out the key vertex, and then the key path above it. */
static bool visit(Pass *pass, uint32_t vertex) {
    Seat *seat = &pass->seats[vertex];
    bool is_loose = !pass->problem->is_terminal[vertex];
    pass->end = seat->place + seat->size;
    for (pass->top = seat->place; !is_key(pass, pass->preorder[pass->top - 1]);)
        pass->top--;
    pass->part_count = 0;
    for (uint32_t place = seat->place + 1; place < pass->end;) {
        const Seat *child = &pass->seats[pass->preorder[place]];
        is_loose = is_loose && !child->is_moved;
        for (; !child->is_moved && !is_key(pass, pass->preorder[place]); place++)
            inherit_bridges(pass, seat, place);
        if (!child->is_moved) pass->parts[pass->part_count++] = pass->preorder[place];
        place = child->place + child->size;
    }
    if (is_loose && !try_move(pass)) return false;
    if (seat->is_moved) return true;
    for (uint32_t part = 0; part < pass->part_count; part++)
        inherit_bridges(pass, seat, pass->seats[pass->parts[part]].place);
    pass->parts[0] = vertex;
    pass->part_count = 1;
    return try_move(pass);
}

static bool run_pass(Pass *pass) {
    Workshop *shop = pass->shop;
    uint32_t count = pass->problem->graph.vertex_count;
    number_in_preorder(pass);
    voronoi_grow(shop->run, pass->problem, shop->tree.inside, longest_key_path(pass) / 2,
                 &shop->heap, pass->nearest);
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        if (pass->nearest[vertex].base == NO_INDEX) continue;
        Seat *seat = &pass->seats[pass->nearest[vertex].base];
        pass->next_in_region[vertex] = seat->region;
        seat->region = vertex;
    }
    memcpy(shop->trial.inside, shop->tree.inside, count * sizeof(bool));
    for (uint32_t place = shop->tree.count - 1; place > 0 && !run_is_over(shop->run); place--) {
        uint32_t vertex = pass->preorder[place];
        if (!gather_bridges(pass, vertex) || (is_key(pass, vertex) && !visit(pass, vertex)))
            return false;
    }
    if (pass->gains) workshop_try(shop);
    return true;
}

bool exchange_key_paths(Workshop *shop) {
    uint32_t count = shop->problem->graph.vertex_count;
    Scratch scratch = {.error = shop->run->error};
    Pass pass = {.shop = shop, .problem = shop->problem};
    TAKE(&scratch, pass.seats, count, SCRATCH_RAW);
    TAKE(&scratch, pass.preorder, shop->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.nearest, count, SCRATCH_RAW);
    TAKE(&scratch, pass.repaired, count, SCRATCH_RAW);
    TAKE(&scratch, pass.is_orphan, count, SCRATCH_ZERO);
    TAKE(&scratch, pass.next_in_region, count, SCRATCH_RAW);
    TAKE(&scratch, pass.parts, shop->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.joined, shop->tree.count, SCRATCH_RAW);
    TAKE(&scratch, pass.orphans, count, SCRATCH_RAW);
    bool ok = !scratch.failed && VECTOR_RESERVE(&pass.bridges, shop->tree.count, scratch.error) &&
              run_pass(&pass);
    VECTOR_FREE(&pass.bridges);
    VECTOR_FREE(&pass.offers);
    scratch_free(&scratch);
    return ok;
}
