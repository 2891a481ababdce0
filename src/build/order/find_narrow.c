/* Decides what of the peeled graph is narrow. A small one is gathered and classified component by
 * component. A large one is classified as a whole, by how fast a few balls grow in it. */
#include "src/base/random.h"
#include "src/build/order/interior.h"
#include "src/build/order/ordering.h"
#include "src/build/order/subgraph.h"

enum { BALLS = 4, BALL_RADIUS = 32 };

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

/* Posts the vertex with the least hash to itself. */
static bool post_centre(Ordering *ordering, uint32_t ball, Error *error) {
    uint64_t own = UINT64_MAX;
    GlobalId centre = NO_ID;
    for (uint32_t local = 0; local < ordering->shards.count; local++) {
        const ShardGraph *graph = &ordering->graphs[local];
        for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
            GlobalId id = id_make(graph->shard, vertex);
            if (graph->mass[vertex] == 0 || scramble(id ^ scramble(ball)) >= own) continue;
            own = scramble(id ^ scramble(ball));
            centre = id;
        }
    }
    uint64_t least = own;
    uint32_t vertex = id_index(centre);
    return team_min(ordering->team, &least, 1, error) &&
           (centre == NO_ID || own != least ||
            mail_post(&ordering->mail, id_shard(centre), &vertex, sizeof vertex, error));
}

/* Keeps in the inbox the vertices that the ball had not reached. Regions serve as marks. */
static size_t enter_level(Ordering *ordering, uint32_t local, uint32_t ball) {
    size_t count, kept = 0;
    uint32_t *reached = mail_records(&ordering->mail, local, sizeof *reached, &count);
    uint32_t *mark = ordering->homes[local].region;
    for (size_t at = 0; at < count; at++) {
        if (mark[reached[at]] == ball) continue;
        mark[reached[at]] = ball;
        reached[kept++] = reached[at];
    }
    ordering->mail.inboxes[local].count = kept * sizeof *reached;
    return kept;
}

static bool post_next_level(Mail *mail, uint32_t local, const ShardGraph *graph, Error *error) {
    size_t count;
    const uint32_t *level = mail_records(mail, local, sizeof *level, &count);
    for (size_t at = 0; at < count; at++)
        if (!post_to_neighbours(mail, graph, level[at], error)) return false;
    return true;
}

static bool grow_ball(Ordering *ordering, uint32_t ball, uint64_t vertices, bool *wide,
                      Error *error) {
    if (!post_centre(ordering, ball, error)) return false;
    for (uint32_t radius = 0;; radius++) {
        uint64_t level = 0;
        if (!mail_deliver(&ordering->mail, error)) return false;
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            level += enter_level(ordering, local, ball);
        if (!team_sum(ordering->team, &level, 1, error)) return false;
        *wide = level_is_wide(level, vertices);
        if (*wide || level == 0 || radius == BALL_RADIUS) return true;
        for (uint32_t local = 0; local < ordering->shards.count; local++)
            if (!post_next_level(&ordering->mail, local, &ordering->graphs[local], error))
                return false;
    }
}

static bool classify_whole(Ordering *ordering, uint64_t vertices, bool *narrow, Error *error) {
    bool wide = false;
    for (uint32_t ball = 1; ball <= BALLS && !wide; ball++)
        if (!grow_ball(ordering, ball, vertices, &wide, error)) return false;
    for (uint32_t local = 0; local < ordering->shards.count; local++)
        for (uint32_t vertex = 0; vertex < ordering->graphs[local].count; vertex++)
            ordering->homes[local].region[vertex] =
                !wide && ordering->graphs[local].mass[vertex] ? ROOT_REGION : NO_REGION;
    *narrow = !wide;
    return true;
}

bool ordering_find_narrow(Ordering *ordering, bool *any, Error *error) {
    GraphSize size;
    if (!ordering_measure(ordering, ordering->graphs, &size, error)) return false;
    bool ok = size.arcs <= ordering_small_limit(ordering)
                  ? classify_components(ordering, any, error)
                  : classify_whole(ordering, size.vertices, any, error);
    mail_release(&ordering->mail);
    return ok;
}
