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
} Subtree;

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

static bool read_arcs(const CsrGraph *csr, uint32_t *member_of, Subtree *subtree) {
    for (uint32_t tail = 0; tail < subtree->inner; tail++) {
        uint32_t vertex = subtree->vertex[tail];
        for (uint32_t arc = csr->first[vertex]; arc < csr->first[vertex + 1]; arc++) {
            uint32_t *head = &member_of[csr->head[arc]];
            if (*head == NO_INDEX) {
                if (subtree->count == MEMBERS) return false;
                subtree->vertex[subtree->count] = csr->head[arc];
                *head = subtree->count++;
            }
            set_flip(&subtree->neighbours[tail], *head);
            if (*head >= subtree->inner) set_flip(&subtree->neighbours[*head], tail);
        }
    }
    return true;
}

/* False if too many vertices surround the subtree. */
static bool read_subtree(const CsrGraph *csr, const uint32_t *order, uint32_t count,
                         uint32_t *member_of, Subtree *subtree) {
    *subtree = (Subtree){.inner = count, .count = count};
    for (uint32_t member = 0; member < count; member++)
        member_of[subtree->vertex[member] = order[member]] = member;
    bool fits = read_arcs(csr, member_of, subtree);
    for (uint32_t member = 0; member < subtree->count; member++)
        member_of[subtree->vertex[member]] = NO_INDEX;
    for (uint32_t a = count; a < subtree->count; a++)
        for (uint32_t b = count; b < subtree->count; b++)
            if (a != b) set_flip(&subtree->neighbours[a], b);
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
static Tally tally_given_order(const Subtree *subtree) {
    Set up[MEMBERS], gone = {0};
    memcpy(up, subtree->neighbours, subtree->count * sizeof *up);
    uint32_t below[MEMBERS] = {0};
    Tally tally = {0};
    for (uint32_t member = 0; member < subtree->inner; member++) {
        set_flip(&gone, member);
        Set bag = set_minus(up[member], gone);
        tally_bag(&tally, below, member, bag);
        uint32_t parent = set_take(&bag);
        for (uint32_t word = 0; parent < MEMBERS && word < WORDS; word++)
            up[parent].words[word] |= bag.words[word];
    }
    return tally;
}

static void count_fill(Subtree *subtree) {
    for (uint32_t member = 0; member < subtree->inner; member++) {
        Set rest = subtree->neighbours[member];
        for (uint32_t other; (other = set_take(&rest)) < MEMBERS;)
            subtree->fill[member] += set_size(set_minus(rest, subtree->neighbours[other]));
    }
}

static void add_edge(Subtree *subtree, uint32_t a, uint32_t b) {
    Set *of_a = &subtree->neighbours[a], *of_b = &subtree->neighbours[b];
    Set common = set_and(*of_a, *of_b);
    subtree->fill[a] += set_size(set_minus(*of_a, *of_b));
    subtree->fill[b] += set_size(set_minus(*of_b, *of_a));
    for (uint32_t member; (member = set_take(&common)) < subtree->inner;)
        subtree->fill[member]--;
    set_flip(of_a, b);
    set_flip(of_b, a);
}

/* The fill is kept up to date only for the vertices of the subtree. */
static void eliminate(Subtree *subtree, uint32_t member) {
    const Set bag = subtree->neighbours[member];
    Set rest = bag;
    for (uint32_t a; (a = set_take(&rest)) < subtree->inner;) {
        Set missing = set_minus(rest, subtree->neighbours[a]);
        for (uint32_t b; (b = set_take(&missing)) < MEMBERS;)
            add_edge(subtree, a, b);
    }
    rest = bag;
    for (uint32_t a; (a = set_take(&rest)) < MEMBERS;) {
        set_flip(&subtree->neighbours[a], member);
        if (a < subtree->inner)
            subtree->fill[a] -= set_size(set_minus(subtree->neighbours[a], bag));
    }
    subtree->fill[member] = UINT32_MAX;
}

/* Ties go to the vertex with the lowest tree of bags below it. */
static uint32_t least_fill(const Subtree *subtree, const uint32_t *below) {
    uint64_t least = UINT64_MAX;
    for (uint32_t member = 0; member < subtree->inner; member++) {
        uint64_t key =
            ((uint64_t)subtree->fill[member] * MEMBERS + below[member]) * MEMBERS + member;
        if (key < least) least = key;
    }
    return (uint32_t)(least % MEMBERS);
}

void reorder_by_minimum_fill(const CsrGraph *csr, uint32_t *order, uint32_t count,
                             uint32_t *scratch) {
    Subtree subtree;
    if (count < 3 || !read_subtree(csr, order, count, scratch, &subtree)) return;
    Tally given = tally_given_order(&subtree), tally = {0};
    uint32_t found[MEMBERS], below[MEMBERS] = {0};
    count_fill(&subtree);
    for (uint32_t turn = 0; turn < count; turn++) {
        uint32_t member = least_fill(&subtree, below);
        found[turn] = subtree.vertex[member];
        tally_bag(&tally, below, member, subtree.neighbours[member]);
        eliminate(&subtree, member);
    }
    if (tally.arcs < given.arcs && 2 * tally.height <= 3 * given.height)
        memcpy(order, found, count * sizeof *order);
}
