/* A hash makes half the vertices leaders, so that no message is needed to know them. Each of the
 * others joins the leader to which its arc is strongest, and clusters live with their leaders. */
#include "src/build/order/coarsen.h"

#include "src/base/random.h"

/* Arcs kept by a vertex of the input and by a cluster, when thinning. */
enum { THIN_INPUT_ARCS = 3, THIN_CLUSTER_ARCS = 6 };

typedef struct {
    uint32_t leader, mass;
    GlobalId from;
} Request;

typedef struct {
    uint32_t vertex, cluster;
} Membership;

static bool leads(GlobalId id, uint32_t seed) {
    return scramble(id ^ scramble(seed)) >> 63;
}

static uint32_t strength_of(const ShardGraph *graph, uint32_t vertex, uint32_t arc) {
    return graph->strength ? graph->strength[graph->rows[vertex].first + arc] : 1;
}

/* Vertices without arcs follow an imaginary leader, one past the shard's last vertex. */
static GlobalId choose_leader(const ShardGraph *fine, uint32_t vertex, uint32_t seed) {
    GlobalId own = id_make(fine->shard, vertex), best = own;
    if (fine->rows[vertex].degree == 0) return id_make(fine->shard, fine->count);
    if (leads(own, seed)) return own;
    const GlobalId *neighbours = shard_graph_row(fine, vertex);
    for (uint32_t arc = 0, strongest = 0; arc < fine->rows[vertex].degree; arc++) {
        if (strength_of(fine, vertex, arc) <= strongest || !leads(neighbours[arc], seed)) continue;
        strongest = strength_of(fine, vertex, arc);
        best = neighbours[arc];
    }
    return best;
}

static bool post_requests(Mail *mail, const ShardGraph *fine, uint32_t seed, Fetch *clusters,
                          Error *error) {
    if (!VECTOR_RESERVE(&clusters->wanted, fine->count, error)) return false;
    clusters->wanted.count = fine->count;
    clusters->table = clusters->wanted.items;
    for (uint32_t vertex = 0; vertex < fine->count; vertex++) {
        GlobalId own = id_make(fine->shard, vertex);
        GlobalId leader = fine->mass[vertex] ? choose_leader(fine, vertex, seed) : NO_ID;
        Request request = {id_index(leader), fine->mass[vertex], own};
        clusters->wanted.items[vertex] = leader;
        if (leader != NO_ID && leader != own &&
            !mail_post(mail, id_shard(leader), &request, sizeof request, error))
            return false;
    }
    return true;
}

/* A leader whose cluster is full opens another, so the followers of a hub merge with each other. */
static bool join_cluster(Mail *mail, Request request, uint64_t mass_limit, uint32_t *open,
                         Indices *mass, Error *error) {
    uint32_t *cluster = &open[request.leader];
    if (*cluster == NO_INDEX || (uint64_t)mass->items[*cluster] + request.mass > mass_limit) {
        *cluster = (uint32_t)mass->count;
        if (!VECTOR_PUSH(mass, error, 0)) return false;
    }
    mass->items[*cluster] = add_saturating(mass->items[*cluster], request.mass);
    Membership membership = {id_index(request.from), *cluster};
    return mail_post(mail, id_shard(request.from), &membership, sizeof membership, error);
}

static bool form_clusters(Mail *mail, uint32_t local, const ShardGraph *fine,
                          const GlobalId *leader, uint64_t mass_limit, ShardGraph *coarse,
                          Error *error) {
    uint32_t *open;
    Indices mass = {0};
    bool ok =
        ALLOCATE_UNSET(open, (size_t)fine->count + 1, error) && VECTOR_RESERVE(&mass, 1, error);
    for (uint32_t vertex = 0; ok && vertex < fine->count; vertex++) {
        Request own = {vertex, fine->mass[vertex], id_make(fine->shard, vertex)};
        ok = leader[vertex] != own.from || join_cluster(mail, own, mass_limit, open, &mass, error);
    }
    size_t count;
    const Request *requests = mail_records(mail, local, sizeof *requests, &count);
    for (size_t at = 0; ok && at < count; at++)
        ok = join_cluster(mail, requests[at], mass_limit, open, &mass, error);
    ok = ok && shard_graph_create(coarse, fine->shard, (uint32_t)mass.count, error);
    if (ok) memcpy(coarse->mass, mass.items, mass.count * sizeof *mass.items);
    deallocate(open);
    VECTOR_FREE(&mass);
    return ok;
}

static bool cluster_vertices(Mail *mail, const ShardGraph *fine, CoarsenOptions options,
                             ShardGraph *coarse, Fetch *clusters, Error *error) {
    for (uint32_t local = 0; local < mail->shards.count; local++)
        if (!post_requests(mail, &fine[local], options.seed, &clusters[local], error)) return false;
    if (!mail_deliver_records(mail, sizeof(Request), error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        if (!form_clusters(mail, local, &fine[local], clusters[local].table, options.mass_limit,
                           &coarse[local], error))
            return false;
    if (!mail_deliver_records(mail, sizeof(Membership), error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        const Membership *memberships = mail_records(mail, local, sizeof *memberships, &count);
        for (size_t at = 0; at < count; at++) {
            GlobalId *cluster = &clusters[local].wanted.items[memberships[at].vertex];
            *cluster = id_make(id_shard(*cluster), memberships[at].cluster);
        }
    }
    mail_release(mail);
    return true;
}

static uint32_t arcs_passed_on(const ShardGraph *fine, uint32_t vertex, bool thin) {
    uint32_t degree = fine->mass[vertex] ? fine->rows[vertex].degree : 0;
    return thin && !fine->strength && degree > THIN_INPUT_ARCS ? THIN_INPUT_ARCS : degree;
}

static bool list_heads(const ShardGraph *fine, bool thin, Fetch *heads, Error *error) {
    for (uint32_t vertex = 0; vertex < fine->count; vertex++)
        for (uint32_t arc = 0, end = arcs_passed_on(fine, vertex, thin); arc < end; arc++)
            if (!VECTOR_PUSH(&heads->wanted, error, shard_graph_row(fine, vertex)[arc]))
                return false;
    return true;
}

static bool post_arcs(Mail *mail, const ShardGraph *fine, bool thin, Fetch *heads, Error *error) {
    size_t next = 0;
    for (uint32_t vertex = 0; vertex < fine->count; vertex++)
        for (uint32_t arc = 0, end = arcs_passed_on(fine, vertex, thin); arc < end; arc++) {
            GlobalId tail = heads->table[vertex], head = heads->wanted.items[next++];
            CoarseArc merged = {id_index(tail), strength_of(fine, vertex, arc), head};
            if (head != tail && !mail_post(mail, id_shard(tail), &merged, sizeof merged, error))
                return false;
        }
    VECTOR_FREE(&heads->wanted);
    return true;
}

bool coarsen_graph(Mail *mail, const ShardGraph *fine, CoarsenOptions options, ShardGraph *coarse,
                   Fetch *clusters, Error *error) {
    uint32_t count = mail->shards.count;
    Fetch *heads;
    bool ok = ALLOCATE_ZEROED(heads, count, error) &&
              cluster_vertices(mail, fine, options, coarse, clusters, error);
    for (uint32_t local = 0; ok && local < count; local++) {
        heads[local].table = clusters[local].table;
        ok = list_heads(&fine[local], options.thin, &heads[local], error);
    }
    ok = ok && fetch_values(mail, heads, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = post_arcs(mail, &fine[local], options.thin, &heads[local], error);
    ok = ok && mail_deliver_records(mail, sizeof(CoarseArc), error);
    for (uint32_t local = 0; ok && local < count; local++) {
        size_t arc_count;
        const CoarseArc *arcs = mail_records(mail, local, sizeof *arcs, &arc_count);
        ok = shard_graph_merge_arcs(&coarse[local], arcs, arc_count,
                                    options.thin ? THIN_CLUSTER_ARCS : UINT32_MAX, error);
    }
    fetches_free(heads, count);
    mail_release(mail);
    return ok;
}
