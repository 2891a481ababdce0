/* A sampled vertex has two views: each is the union of the neighbour lists of some of its own
 * neighbours. The first also has its own list, so that triangles count as well as squares. */
#include "src/build/order/communities.h"

#include "src/base/random.h"
#include "src/base/sort.h"

enum {
    SAMPLES = 512,
    FEWEST_IN_SHARD = 4,
    DRAWS_A_SAMPLE = 16,
    LISTS_A_SAMPLE = 8,
    LIST_LENGTH = 48,
    MOST_OVERLAP = 8, /* that one pair of views counts for, so that no hub decides */
};

typedef struct {
    GlobalId centre;
    uint32_t vertex, view;
} Request;

/* A member of a view. */
typedef struct {
    uint64_t view;
    GlobalId vertex;
} Sighting;

enum { SAMPLED, RELATED_OVERLAP, UNRELATED_OVERLAP, FIGURES };

static uint32_t samples_in_shard(const Ordering *ordering) {
    return (uint32_t)count_max(SAMPLES / ordering->shards.total, FEWEST_IN_SHARD);
}

static bool ask_for_views(Mail *mail, const ShardGraph *graph, uint32_t centre, uint32_t sample,
                          Error *error) {
    uint32_t degree = graph->rows[centre].degree,
             lists = (uint32_t)count_min(degree, LISTS_A_SAMPLE);
    for (uint32_t list = 0; list <= lists; list++) {
        GlobalId own = id_make(graph->shard, centre);
        GlobalId asked =
            list ? shard_graph_row(graph, centre)[(uint64_t)(list - 1) * degree / lists] : own;
        Request request = {own, id_index(asked), 2 * sample + list % 2};
        if (!mail_post(mail, id_shard(asked), &request, sizeof request, error)) return false;
    }
    return true;
}

static bool draw_samples(Ordering *ordering, const ShardGraph *graph, Error *error) {
    uint32_t wanted = samples_in_shard(ordering), sample = 0;
    Random random = {graph->shard};
    for (uint32_t draw = 0; graph->count && sample < wanted && draw < DRAWS_A_SAMPLE * wanted;
         draw++) {
        uint32_t centre = random_below(&random, graph->count);
        if (graph->mass[centre] && graph->rows[centre].degree > 1 &&
            !ask_for_views(&ordering->mail, graph, centre, sample++, error))
            return false;
    }
    return true;
}

/* A long row was a hash table, so its first entries are a sample that favours the same vertices in
 * every row. */
static bool answer_requests(Mail *mail, uint32_t local, const ShardGraph *graph, Error *error) {
    size_t count;
    const Request *requests = mail_records(mail, local, sizeof *requests, &count);
    for (const Request *request = requests; count > 0; request++, count--)
        for (uint32_t arc = 0; arc < count_min(graph->rows[request->vertex].degree, LIST_LENGTH);
             arc++) {
            Sighting sighting = {request->view, shard_graph_row(graph, request->vertex)[arc]};
            if (sighting.vertex != request->centre &&
                !mail_post(mail, id_shard(request->centre), &sighting, sizeof sighting, error))
                return false;
        }
    return true;
}

typedef struct {
    GlobalId vertices[(LISTS_A_SAMPLE / 2 + 1) * LIST_LENGTH];
    uint32_t count;
} View;

/* Of two sorted views. */
static uint32_t overlap(const View *one, const View *other) {
    uint32_t common = 0;
    for (uint32_t a = 0, b = 0; a < one->count && b < other->count && common < MOST_OVERLAP;) {
        GlobalId mine = one->vertices[a], theirs = other->vertices[b];
        common += mine == theirs;
        a += mine <= theirs;
        b += theirs <= mine;
    }
    return common;
}

static bool compare_views(const Ordering *ordering, uint32_t local, uint64_t *figures,
                          Error *error) {
    size_t count, samples = 0;
    const Sighting *sightings = mail_records(&ordering->mail, local, sizeof *sightings, &count);
    View *views;
    if (!ALLOCATE_ZEROED(views, 2 * (size_t)samples_in_shard(ordering), error)) return false;
    for (size_t at = 0; at < count; at++) {
        View *view = &views[sightings[at].view];
        view->vertices[view->count++] = sightings[at].vertex;
        samples = count_max(samples, sightings[at].view / 2 + 1);
    }
    for (View *view = views; view < views + 2 * samples; view++)
        sort_uint64(view->vertices, view->count);
    for (size_t sample = 0; samples > 1 && sample < samples; sample++) {
        figures[SAMPLED]++;
        figures[RELATED_OVERLAP] += overlap(&views[2 * sample], &views[2 * sample + 1]);
        figures[UNRELATED_OVERLAP] +=
            overlap(&views[2 * sample], &views[2 * ((sample + 1) % samples) + 1]);
    }
    deallocate(views);
    return true;
}

bool has_communities(Ordering *ordering, bool *found, Error *error) {
    uint32_t count = ordering->shards.count;
    uint64_t figures[FIGURES] = {0};
    bool ok = true;
    for (uint32_t local = 0; ok && local < count; local++)
        ok = draw_samples(ordering, &ordering->graphs[local], error);
    ok = ok && mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = answer_requests(&ordering->mail, local, &ordering->graphs[local], error);
    ok = ok && mail_deliver(&ordering->mail, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = compare_views(ordering, local, figures, error);
    ok = ok && team_sum(ordering->team, figures, FIGURES, error);
    /* A core that few draws have hit is small, and cheap to divide in any case. */
    *found = figures[SAMPLED] < SAMPLES / 4 ||
             4 * figures[RELATED_OVERLAP] > 6 * figures[UNRELATED_OVERLAP] + figures[SAMPLED];
    return ok;
}
