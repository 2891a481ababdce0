/* One shard's part of a growth: its graph, labels and fronts.
 *
 * The graph is the core and the two tables of links, on the nodes of skeleton.h. Every arc lies in
 * the shard of its head, except that a link may lead up to a ghost. So labels reach other shards in
 * two ways: a label that is pushed goes to the mirrors of its vertex, which push it along their
 * arcs; and one that a link brings to a ghost goes to the owner. */
#ifndef STEIN_GROWTH_SEARCH_H
#define STEIN_GROWTH_SEARCH_H

#include "src/index/core.h"
#include "src/query/context.h"
#include "src/sharded/growth/bounds.h"

/* A label on its way to another shard. */
typedef struct {
    Cost cost;
    Subset subset;
    uint32_t target;        /* a tail at a mirror; a bag at an owner */
    uint32_t shard, origin; /* the link that brought it to a ghost; NO_INDEX for a mirror */
} LabelLetter;

/* Core nodes descend by degree, so one sample serves each quarter of an octave of them. */
enum { DEGREE_CLASSES = 128 };

static inline uint32_t degree_class(uint32_t node) {
    uint32_t shift = 29 - (uint32_t)__builtin_clz(node | 4);
    return 4 * shift + (node >> shift);
}

typedef struct {
    Cost cost;
    uint32_t vertex;
} FoundTree;

typedef struct {
    const Bags *bags;
    Core core;
    Skeleton skeleton;
    uint32_t core_arc_count;
    /* About how many arcs of the least weight a core node has, in all shards together. */
    uint32_t degree[DEGREE_CLASSES];
    LinkSource link_source;
    LinkTable shared_links[LINK_KINDS], query_links;
    bool has_shared_links[LINK_KINDS]; /* each table is filled when it is first needed */

    /* The rest belongs to the query. */
    const GrowthBounds *bounds;
    Mail *mail;
    const LinkTable *tables[2]; /* the shared links of its kind, and its own */
    Labels labels;
    VECTOR(Front) fronts;    /* by subset; those past the query's keep their memory */
    VECTOR(FoundTree) found; /* by subset: the shard's cheapest label */
    Indices new_labels;      /* vertices, in the runs that front entries name */
    /* A label's origin counts through the core's arcs, the links of both tables, and these. */
    VECTOR(LabelLetter) arrivals;
    size_t entry_count; /* in all fronts */
    uint64_t steps;
} Search;

/* The search must not move afterwards. After a failure, search_close is still allowed. Reads a few
 * hundred entries of the core. */
bool search_open(Search *search, const Shard *shard, const Bags *bags, const Detours *detours,
                 uint32_t shard_total, Error *error);
void search_close(Search *search);
/* Between queries: gives back what grows with a query. */
void search_shed(Search *search);
bool search_list_shared_links(Search *search, LinkKind kind, Error *error);
size_t search_bytes(const Search *search);

/* Starts a query: lists its links. */
bool search_begin(Search *search, const Query *query, const GrowthBounds *bounds, Mail *mail,
                  LinkKind kind, Error *error);
/* Drops all labels, bars the avoided vertices and labels the members. The bounds must know the
 * lightest arc. */
bool search_seed(Search *search, const Query *query, Error *error);

/* Lowers a label at a node of this shard, if that is cheaper, with all that follows from it. */
bool search_offer(Search *search, uint32_t node, Label label, Error *error);
/* The same for a vertex whose label is known to be dearer, but leaves the label itself out of the
 * front. */
bool search_lower(Search *search, uint32_t vertex, Label label, Error *error);
/* Puts the new labels from `first` on into the front, as one entry. */
bool search_queue(Search *search, Subset subset, Cost cost, size_t first, uint64_t volume,
                  Error *error);

static inline uint32_t search_degree(const Search *search, uint32_t node) {
    return node < search->core.count ? search->degree[degree_class(node)] : 2;
}

/* The origin of the first link of a table; for 2, that of the first arrival. */
static inline uint64_t search_first_origin(const Search *search, int table) {
    uint64_t first = search->core_arc_count;
    for (int before = 0; before < table; before++)
        first += search->tables[before]->links.count;
    return first;
}

static inline bool search_is_ghost(const Search *search, uint32_t node) {
    return node >= search->skeleton.runs.first_ghost &&
           node < search->skeleton.runs.first_separator;
}

/* The other end of a displaced edge that leaves the shard. */
static inline BagId search_far_end(const Search *search, const Link *link) {
    const InputEdge *edge = &search->link_source.detours->displaced.items[link->position];
    return id_shard(edge->from) == search->bags->shard ? edge->to : edge->from;
}

/* Whether a core arc, or a link, is a shortcut that the detours have broken. */
bool search_arc_is_broken(const Search *search, uint32_t arc, bool *is_broken, Error *error);
bool search_link_is_broken(const Search *search, const Link *link, bool *is_broken, Error *error);

static inline bool search_has_detours(const Search *search) {
    return search->link_source.detours->marks.count > 0;
}

/* These two guard what they read, and return NO_ID or NO_INDEX on failure. */
BagId search_bag_of_node(const Search *search, uint32_t node, Error *error);
uint32_t search_node_of_bag(const Search *search, uint32_t bag, Error *error);

#endif
