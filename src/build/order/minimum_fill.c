#include "src/build/order/minimum_fill.h"

#include <string.h>

enum { WORDS = 4, MEMBERS = 64 * WORDS };

typedef struct {
    uint64_t words[WORDS];
} Set;

/* The subtree's vertices, then those around it, which end up as a clique in any order. */
typedef struct {
    uint32_t inner, count;
    uint32_t vertex[MEMBERS];
    Set neighbours[MEMBERS];
    uint32_t fill[MEMBERS]; /* the pairs of neighbours that are not adjacent */
} Patch;

static void set_flip(Set *set, uint32_t member) {
    set->words[member / 64] ^= (uint64_t)1 << member % 64;
}

static Set set_and(Set a, Set b) {
    for (uint32_t word = 0; word < WORDS; word++)
        a.words[word] &= b.words[word];
    return a;
}

static Set set_minus(Set a, Set b) {
    for (uint32_t word = 0; word < WORDS; word++)
        a.words[word] &= ~b.words[word];
    return a;
}

static uint32_t set_size(Set set) {
    uint32_t size = 0;
    for (uint32_t word = 0; word < WORDS; word++)
        if (set.words[word]) size += (uint32_t)__builtin_popcountll(set.words[word]);
    return size;
}

/* Removes the least member; MEMBERS if there is none. */
static uint32_t set_take(Set *set) {
    for (uint32_t word = 0; word < WORDS; word++) {
        uint64_t bits = set->words[word];
        if (bits == 0) continue;
        set->words[word] = bits & (bits - 1);
        return 64 * word + (uint32_t)__builtin_ctzll(bits);
    }
    return MEMBERS;
}

static bool read_arcs(const Outline *outline, uint32_t *member_of, Patch *patch) {
    for (uint32_t tail = 0; tail < patch->inner; tail++) {
        uint32_t vertex = patch->vertex[tail];
        for (uint32_t arc = outline->first[vertex]; arc < outline->first[vertex + 1]; arc++) {
            uint32_t *head = &member_of[outline->head[arc]];
            if (*head == NO_INDEX) {
                if (patch->count == MEMBERS) return false;
                patch->vertex[patch->count] = outline->head[arc];
                *head = patch->count++;
            }
            set_flip(&patch->neighbours[tail], *head);
            if (*head >= patch->inner) set_flip(&patch->neighbours[*head], tail);
        }
    }
    return true;
}

/* False if too many vertices surround the subtree. */
static bool read_patch(const Outline *outline, const uint32_t *order, uint32_t count,
                       uint32_t *member_of, Patch *patch) {
    *patch = (Patch){.inner = count, .count = count};
    for (uint32_t member = 0; member < count; member++)
        member_of[patch->vertex[member] = order[member]] = member;
    bool fits = read_arcs(outline, member_of, patch);
    for (uint32_t member = 0; member < patch->count; member++)
        member_of[patch->vertex[member]] = NO_INDEX;
    for (uint32_t a = count; a < patch->count; a++)
        for (uint32_t b = count; b < patch->count; b++)
            if (a != b) set_flip(&patch->neighbours[a], b);
    return fits;
}

typedef struct {
    uint32_t arcs, height;
} Tally;

/* Counts the bag of `member`. `below` has the height of the bags under each member. */
static void tally_bag(Tally *tally, uint32_t *below, uint32_t member, Set bag) {
    uint32_t height = below[member] + 1;
    if (height > tally->height) tally->height = height;
    for (uint32_t above; (above = set_take(&bag)) < MEMBERS; tally->arcs++)
        if (below[above] < height) below[above] = height;
}

/* Each bag hands its neighbours on to its parent, which is the least of them. */
static Tally tally_given_order(const Patch *patch) {
    Set up[MEMBERS], gone = {0};
    memcpy(up, patch->neighbours, patch->count * sizeof *up);
    uint32_t below[MEMBERS] = {0};
    Tally tally = {0};
    for (uint32_t member = 0; member < patch->inner; member++) {
        set_flip(&gone, member);
        Set bag = set_minus(up[member], gone);
        tally_bag(&tally, below, member, bag);
        uint32_t parent = set_take(&bag);
        for (uint32_t word = 0; parent < MEMBERS && word < WORDS; word++)
            up[parent].words[word] |= bag.words[word];
    }
    return tally;
}

static void count_fill(Patch *patch) {
    for (uint32_t member = 0; member < patch->inner; member++) {
        Set rest = patch->neighbours[member];
        for (uint32_t other; (other = set_take(&rest)) < MEMBERS;)
            patch->fill[member] += set_size(set_minus(rest, patch->neighbours[other]));
    }
}

static void add_edge(Patch *patch, uint32_t a, uint32_t b) {
    Set *of_a = &patch->neighbours[a], *of_b = &patch->neighbours[b];
    Set common = set_and(*of_a, *of_b);
    patch->fill[a] += set_size(set_minus(*of_a, *of_b));
    patch->fill[b] += set_size(set_minus(*of_b, *of_a));
    for (uint32_t member; (member = set_take(&common)) < patch->inner;)
        patch->fill[member]--;
    set_flip(of_a, b);
    set_flip(of_b, a);
}

/* The fill of vertices around the subtree means nothing. */
static void eliminate(Patch *patch, uint32_t member) {
    const Set bag = patch->neighbours[member];
    Set rest = bag;
    for (uint32_t a; (a = set_take(&rest)) < patch->inner;) {
        Set missing = set_minus(rest, patch->neighbours[a]);
        for (uint32_t b; (b = set_take(&missing)) < MEMBERS;)
            add_edge(patch, a, b);
    }
    rest = bag;
    for (uint32_t a; (a = set_take(&rest)) < MEMBERS;) {
        set_flip(&patch->neighbours[a], member);
        if (a < patch->inner) patch->fill[a] -= set_size(set_minus(patch->neighbours[a], bag));
    }
    patch->fill[member] = UINT32_MAX;
}

/* Ties go to low vertices. */
static uint32_t least_fill(const Patch *patch, const uint32_t *below) {
    uint64_t least = UINT64_MAX;
    for (uint32_t member = 0; member < patch->inner; member++) {
        uint64_t key = ((uint64_t)patch->fill[member] * MEMBERS + below[member]) * MEMBERS + member;
        if (key < least) least = key;
    }
    return (uint32_t)(least % MEMBERS);
}

void reorder_by_minimum_fill(const Outline *outline, uint32_t *order, uint32_t count,
                             uint32_t *scratch) {
    Patch patch;
    if (count < 3 || !read_patch(outline, order, count, scratch, &patch)) return;
    Tally given = tally_given_order(&patch), tally = {0};
    uint32_t found[MEMBERS], below[MEMBERS] = {0};
    count_fill(&patch);
    for (uint32_t turn = 0; turn < count; turn++) {
        uint32_t member = least_fill(&patch, below);
        found[turn] = patch.vertex[member];
        tally_bag(&tally, below, member, patch.neighbours[member]);
        eliminate(&patch, member);
    }
    if (tally.arcs < given.arcs && 2 * tally.height <= 3 * given.height)
        memcpy(order, found, count * sizeof *order);
}
