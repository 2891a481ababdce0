/* Decides what of the peeled graph is narrow. A small one is gathered and classified component
 * by component. A large one is classified as a whole, by how fast a few balls grow in it. So is
 * one of middling size on several shards, if the balls leave no doubt, since one rank would
 * gather it while the others wait. */
#include "src/base/random.h"
#include "src/build/order/interior.h"
#include "src/build/order/ordering.h"
#include "src/build/order/subgraph.h"

/* The first few balls decide that a graph is wide, and all of them that it is narrow without doubt.
 */
enum { BALLS = 8, DECIDING_BALLS = 4, BALL_RADIUS = 32 };

/* A breadth-first step of some of the balls, each a bit. */
typedef struct {
    uint32_t vertex, balls;
} Step;

static bool classify_subgraph(Ordering *ordering, Error *error) {
    Subgraph subgraph;
    bool ok = subgraph_read(&ordering->mail, 0, false, &subgraph, error);
    for (size_t at = 0; ok && at < subgraph.components.count; at++) {
        Component component = subgraph.components.items[at];
        bool narrow = false;
        ok = component_is_narrow(&subgraph.csr, component, &narrow, error);
        for (uint32_t vertex = 0; vertex < component.count; vertex++)
            subgraph.result[component.first + vertex] = narrow ? ROOT_REGION : NO_REGION;
    }
    ok = ok && subgraph_reply(&ordering->mail, &subgraph, error);
    subgraph_free(&subgraph);
    return ok;
}

static bool classify_components(Ordering *ordering, bool *any, Error *error) {
    Mail *mail = &ordering->mail;
    if (!subgraph_post_all(mail, ordering->graphs, error) || !mail_deliver(mail, error) ||
        (range_has_shard(ordering->shards, 0) && !classify_subgraph(ordering, error)) ||
        !mail_deliver(mail, error))
        return false;
    uint64_t narrow = 0;
    for (uint32_t local = 0; local < ordering->shards.count; local++) {
        size_t count;
        const VertexResult *results = mail_records(mail, local, sizeof *results, &count);
        for (size_t at = 0; at < count; at++) {
            ordering->homes[local].region[results[at].vertex] = results[at].value;
            narrow += results[at].value == ROOT_REGION;
        }
    }
    if (!team_sum(ordering->team, &narrow, 1, error)) return false;
    *any = narrow > 0;
    return true;
}

/* The centre of each ball is the vertex with the least hash. */
static bool post_centres(Ordering *ordering, Error *error) {
    uint64_t own[BALLS], least[BALLS];
    GlobalId centres[BALLS] = {0};
    memset(own, 0xff, sizeof own);
    for (const ShardGraph *graph = ordering->graphs;
         graph < ordering->graphs + ordering->shards.count; graph++)
        for (uint32_t vertex = 0; vertex < graph->count; vertex++)
            for (uint32_t ball = 0; graph->mass[vertex] && ball < BALLS; ball++) {
                uint64_t hash = scramble(id_make(graph->shard, vertex) ^ scramble(ball + 1));
                if (hash >= own[ball]) continue;
                own[ball] = hash;
                centres[ball] = id_make(graph->shard, vertex);
            }
    memcpy(least, own, sizeof least);
    bool ok = team_min(ordering->team, least, BALLS, error);
    for (uint32_t ball = 0; ok && ball < BALLS; ball++)
        if (own[ball] == least[ball] && own[ball] != UINT64_MAX)
            ok = mail_post(&ordering->mail, id_shard(centres[ball]),
                           &(Step){id_index(centres[ball]), 1U << ball}, sizeof(Step), error);
    return ok;
}

/* Keeps in the inbox the steps that take a ball to a new vertex. Regions serve as marks.
 *
 * The neighbours of a vertex lie in three levels. So a vertex of high degree shows that one of
 * those is wide, and counts as a wide level itself, which spares the step through it. */
static void enter_level(Ordering *ordering, uint32_t local, uint64_t vertices, uint64_t *levels) {
    size_t count, kept = 0;
    Step *steps = mail_records(&ordering->mail, local, sizeof *steps, &count);
    uint32_t *reached = ordering->homes[local].region;
    for (size_t at = 0; at < count; at++) {
        Step step = {steps[at].vertex, steps[at].balls & ~reached[steps[at].vertex]};
        if (!step.balls) continue;
        reached[step.vertex] |= step.balls;
        steps[kept++] = step;
        uint64_t third = ordering->graphs[local].rows[step.vertex].degree / 3;
        uint64_t weight = level_is_wide(third, vertices) ? third : 1;
        for (uint32_t ball = 0; ball < BALLS; ball++)
            levels[ball] += step.balls >> ball & 1 ? weight : 0;
    }
    ordering->mail.inboxes[local].count = kept * sizeof *steps;
}

static bool post_next_level(Mail *mail, uint32_t local, const ShardGraph *graph, uint32_t growing,
                            Error *error) {
    size_t count;
    const Step *steps = mail_records(mail, local, sizeof *steps, &count);
    for (size_t at = 0; at < count; at++) {
        const GlobalId *neighbours = shard_graph_row(graph, steps[at].vertex);
        uint32_t balls = steps[at].balls & growing;
        for (uint32_t arc = 0; balls && arc < graph->rows[steps[at].vertex].degree; arc++)
            if (!mail_post(mail, id_shard(neighbours[arc]),
                           &(Step){id_index(neighbours[arc]), balls}, sizeof(Step), error))
                return false;
    }
    return true;
}

typedef enum { GROWTH_SLOW, GROWTH_DOUBTFUL, GROWTH_FAST } Growth;

/* Grows all balls side by side, in two rounds a level. */
static bool grow_balls(Ordering *ordering, uint64_t vertices, Growth *growth, Error *error) {
    uint32_t count = ordering->shards.count;
    *growth = GROWTH_SLOW;
    if (!post_centres(ordering, error)) return false;
    for (uint32_t radius = 0;; radius++) {
        uint64_t levels[BALLS] = {0};
        uint32_t growing = 0;
        if (!mail_deliver(&ordering->mail, error)) return false;
        for (uint32_t local = 0; local < count; local++)
            enter_level(ordering, local, vertices, levels);
        if (!team_sum(ordering->team, levels, BALLS, error)) return false;
        for (uint32_t ball = 0; ball < BALLS; ball++) {
            bool wide = level_is_wide(levels[ball], vertices);
            if (wide && ball < DECIDING_BALLS) *growth = GROWTH_FAST;
            if (*growth == GROWTH_SLOW && level_is_wide(4 * levels[ball], vertices))
                *growth = GROWTH_DOUBTFUL;
            if (levels[ball] && !wide) growing |= 1U << ball;
        }
        if (*growth == GROWTH_FAST || !growing || radius == BALL_RADIUS) return true;
        for (uint32_t local = 0; local < count; local++)
            if (!post_next_level(&ordering->mail, local, &ordering->graphs[local], growing, error))
                return false;
    }
}

static void classify_all(Ordering *ordering, bool narrow) {
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graphs[local].count; vertex++)
            ordering->homes[local].region[vertex] =
                narrow && ordering->graphs[local].mass[vertex] ? ROOT_REGION : NO_REGION;
}

bool ordering_find_narrow(Ordering *ordering, bool *any, Error *error) {
    GraphSize size;
    Growth growth = GROWTH_DOUBTFUL;
    if (!ordering_measure(ordering, ordering->graphs, &size, error)) return false;
    bool is_small = size.arcs <= ordering_small_limit(ordering);
    if ((!is_small || (ordering->shards.total > 1 && size.arcs > SERIAL_ARCS)) &&
        !grow_balls(ordering, size.vertices, &growth, error))
        return false;
    *any = is_small ? growth == GROWTH_SLOW : growth != GROWTH_FAST;
    classify_all(ordering, *any);
    bool ok = *any || !is_small || classify_components(ordering, any, error);
    mail_release(&ordering->mail);
    return ok;
}
