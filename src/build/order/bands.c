#include "src/build/order/bands.h"

#include "src/build/order/divide.h"
#include "src/build/order/subgraph.h"
#include "src/build/order/trials.h"

enum {
    BAND_SHARE = 10, /* a band grows by this part of its region at most, which keeps the balance */
    OUTSIDE = UINT8_MAX, /* as a layer */
};

typedef struct {
    uint64_t *label; /* [vertices] the degree above the cell; NO_ID for a vertex that is placed */
    uint8_t *side;   /* [vertices] */
    uint8_t *layer;  /* [vertices] steps from the cut */
} Marks;

/* The arrays of figures have an entry for each region of the level. */
enum { REGION_ARCS, BAND_ARCS, COVER_SIZE, LAYER_ARCS, RIM, FIGURES };

typedef struct {
    Ordering *ordering;
    uint32_t level, regions;
    Marks *marks; /* [shards.count] */
    uint64_t *figures[FIGURES];
} Bands;

/* The place of a vertex's region in the level; NO_INDEX if it does not split. */
static uint32_t band_of(const Bands *bands, uint32_t local, uint32_t vertex) {
    uint32_t region = bands->ordering->homes[local].region[vertex];
    return region_splits(bands->ordering, region) ? region - bands->regions : NO_INDEX;
}

/* The half of the level's regions in which the cell lies, counted over the whole level. */
static uint32_t half_of(const Bands *bands, uint64_t label) {
    return (uint32_t)label >> (bands->ordering->hierarchy.depth - bands->level - 1);
}

static uint8_t side_of(const Bands *bands, uint64_t label) {
    return half_of(bands, label) % 2 ? SIDE_RIGHT : SIDE_LEFT;
}

static bool list_neighbours(const Bands *bands, uint32_t local, Fetch *around, Error *error) {
    const ShardGraph *graph = &bands->ordering->graphs[local];
    around->table = bands->marks[local].label;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        uint32_t degree =
            band_of(bands, local, vertex) == NO_INDEX ? 0 : graph->rows[vertex].degree;
        for (uint32_t arc = 0; arc < degree; arc++)
            if (!VECTOR_PUSH(&around->wanted, error, shard_graph_row(graph, vertex)[arc]))
                return false;
    }
    return true;
}

/* Of an edge across the cut, the end of higher degree joins a first separator, the cover. The band
 * begins with both ends, and with the vertices that an earlier band took out of their cells. */
static void cover_cut(Bands *bands, uint32_t local, const uint64_t *neighbours) {
    const ShardGraph *graph = &bands->ordering->graphs[local];
    Marks *marks = &bands->marks[local];
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        uint32_t band = band_of(bands, local, vertex), degree = graph->rows[vertex].degree;
        marks->layer[vertex] = OUTSIDE;
        if (band == NO_INDEX) continue;
        uint64_t own = marks->label[vertex];
        bool in_band = half_of(bands, own) / 2 != band, in_cover = false;
        for (uint32_t arc = 0; arc < degree; arc++) {
            uint64_t other = *neighbours++;
            if (other == NO_ID || side_of(bands, other) == side_of(bands, own)) continue;
            in_band = true;
            in_cover |= own > other;
        }
        marks->side[vertex] = in_cover ? SIDE_SEPARATOR : side_of(bands, own);
        if (in_band) marks->layer[vertex] = 0;
        bands->figures[REGION_ARCS][band] += degree;
        bands->figures[BAND_ARCS][band] += in_band ? degree : 0;
        bands->figures[COVER_SIZE][band] += in_cover;
    }
}

static bool find_cuts(Bands *bands, Error *error) {
    Ordering *ordering = bands->ordering;
    Fetch *around = NULL;
    bool ok = ALLOCATE_ZEROED(around, ordering->shards.count, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = list_neighbours(bands, local, &around[local], error);
    ok = ok && fetch_values(&ordering->mail, around, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        cover_cut(bands, local, around[local].wanted.items);
    fetches_free(around, ordering->shards.count);
    return ok &&
           team_sum(ordering->team, bands->figures[0], (size_t)LAYER_ARCS * bands->regions, error);
}

static bool post_first_layer(const Bands *bands, uint32_t local, Error *error) {
    const ShardGraph *graph = &bands->ordering->graphs[local];
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        if (bands->marks[local].layer[vertex] == 0 &&
            !post_to_neighbours(&bands->ordering->mail, graph, vertex, error))
            return false;
    return true;
}

/* Keeps in the inbox the vertices that are new to a band. */
static void enter_layer(Bands *bands, uint32_t local, uint8_t layer) {
    Mail *mail = &bands->ordering->mail;
    size_t count, kept = 0;
    uint32_t *reached = mail_records(mail, local, sizeof *reached, &count);
    for (size_t at = 0; at < count; at++) {
        uint32_t vertex = reached[at], band = band_of(bands, local, vertex);
        if (band == NO_INDEX || bands->marks[local].layer[vertex] != OUTSIDE) continue;
        bands->marks[local].layer[vertex] = layer;
        bands->figures[LAYER_ARCS][band] += bands->ordering->graphs[local].rows[vertex].degree;
        reached[kept++] = vertex;
    }
    mail->inboxes[local].count = kept * sizeof *reached;
}

/* Makes the layer the rim of each band that has room for it; false if none has. */
static bool accept_layer(Bands *bands, uint8_t layer) {
    uint64_t *const *figures = bands->figures;
    bool any = false;
    for (uint32_t band = 0; band < bands->regions; band++) {
        uint64_t arcs = figures[LAYER_ARCS][band], *share = &figures[REGION_ARCS][band];
        figures[LAYER_ARCS][band] = 0;
        if (arcs == 0 || figures[BAND_ARCS][band] + arcs > bands->ordering->region_limit ||
            (layer > 1 && BAND_SHARE * arcs > *share))
            continue;
        *share -= count_min(*share, BAND_SHARE * arcs);
        figures[BAND_ARCS][band] += arcs;
        figures[RIM][band] = layer;
        any = true;
    }
    return any;
}

static bool post_next_layer(const Bands *bands, uint32_t local, uint8_t layer, Error *error) {
    Mail *mail = &bands->ordering->mail;
    size_t count;
    const uint32_t *reached = mail_records(mail, local, sizeof *reached, &count);
    for (size_t at = 0; at < count; at++)
        if (bands->figures[RIM][band_of(bands, local, reached[at])] == layer &&
            !post_to_neighbours(mail, &bands->ordering->graphs[local], reached[at], error))
            return false;
    return true;
}

static bool grow_bands(Bands *bands, Error *error) {
    Ordering *ordering = bands->ordering;
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        if (!post_first_layer(bands, local, error)) return false;
    for (uint8_t layer = 1;; layer++) {
        if (!mail_deliver(&ordering->mail, error)) return false;
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            enter_layer(bands, local, layer);
        if (!team_sum(ordering->team, bands->figures[LAYER_ARCS], bands->regions, error))
            return false;
        if (!accept_layer(bands, layer) || layer + 1 == OUTSIDE) return true;
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!post_next_layer(bands, local, layer, error)) return false;
    }
}

/* The rim is the last layer of a band, whose vertices keep their sides. A band without one is too
 * large to gather, and its cover remains its separator. */
static bool post_bands(const Bands *bands, uint32_t local, Error *error) {
    const Marks *marks = &bands->marks[local];
    for (uint32_t vertex = 0; vertex < bands->ordering->graphs[local].count; vertex++) {
        if (marks->layer[vertex] == OUTSIDE) continue;
        uint64_t rim = bands->figures[RIM][band_of(bands, local, vertex)];
        uint32_t tie = marks->layer[vertex] == rim ? marks->side[vertex] : SIDE_SEPARATOR;
        if (rim > 0 && marks->layer[vertex] <= rim &&
            !trials_post(bands->ordering, local, vertex, tie, error))
            return false;
    }
    return true;
}

static void take_sides(const Bands *bands, uint32_t local) {
    Marks *marks = &bands->marks[local];
    size_t count;
    const VertexResult *results =
        mail_records(&bands->ordering->mail, local, sizeof *results, &count);
    for (size_t at = 0; at < count; at++)
        marks->side[results[at].vertex] = (uint8_t)results[at].value;
    for (uint32_t vertex = 0; vertex < bands->ordering->graphs[local].count; vertex++) {
        if (band_of(bands, local, vertex) == NO_INDEX) continue;
        if (marks->side[vertex] == SIDE_SEPARATOR) marks->label[vertex] = NO_ID;
        take_side(bands->ordering, local, vertex, marks->side[vertex]);
    }
}

static bool split_level(Ordering *ordering, Marks *marks, uint32_t level, Error *error) {
    Bands bands = {ordering, level, 1U << level, marks, {0}};
    if (!ALLOCATE_ZEROED(bands.figures[0], (size_t)FIGURES * bands.regions, error)) return false;
    for (size_t figure = 1; figure < FIGURES; figure++)
        bands.figures[figure] = bands.figures[0] + figure * bands.regions;
    bool ok = find_cuts(&bands, error) && grow_bands(&bands, error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        ok = post_bands(&bands, local, error);
    ok = ok && trials_run(ordering, level, metis_separate_band, bands.figures[COVER_SIZE], error);
    for (uint32_t local = 0; ok && local < ordering->shards.count; local++)
        take_sides(&bands, local);
    deallocate(bands.figures[0]);
    mail_release(&ordering->mail);
    return ok;
}

static bool open_marks(Marks *marks, const ShardGraph *graph, uint64_t *cells, Error *error) {
    marks->label = cells;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        cells[vertex] |= (uint64_t)graph->rows[vertex].degree << 32;
    return ALLOCATE(marks->side, graph->count, error) &&
           ALLOCATE(marks->layer, graph->count, error);
}

bool separate_by_bands(Ordering *ordering, uint32_t *level, Error *error) {
    uint32_t count = ordering->shards.count;
    Fetch *cells = divide_graph(ordering, true, error);
    Marks *marks = NULL;
    bool ok = cells && ALLOCATE_ZEROED(marks, count, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = open_marks(&marks[local], &ordering->graphs[local], cells[local].wanted.items, error);
    *level = 0;
    for (bool fit = false; ok && !fit;)
        ok = split_level(ordering, marks, (*level)++, error) &&
             trials_fit(ordering, *level, &fit, error);
    for (uint32_t local = 0; marks && local < count; local++) {
        deallocate(marks[local].side);
        deallocate(marks[local].layer);
    }
    deallocate(marks);
    fetches_free(cells, count);
    return ok;
}
