#include "src/local/partition/trace.h"

#include "src/base/sort.h"

typedef struct {
    const Forks *forks;
    Mail *mail;
    VECTOR(Trace) pending;
    Indices edges;
} Tracer;

bool trace_union(Forks *forks, uint32_t shard, Fork fork, Trace *trace, Error *error) {
    if (fork.left == NO_ID || fork.right == NO_ID) {
        *trace = fork.left == NO_ID ? fork.right : fork.left;
        return true;
    }
    if (forks->count == NO_INDEX)
        return FAIL(error, ERROR_LIMIT, "the partition method has too many forests to remember");
    *trace = id_make(shard, (uint32_t)forks->count);
    return VECTOR_PUSH(forks, error, fork);
}

static bool follow_locally(void *context, Trace start, Error *error) {
    Tracer *tracer = context;
    const Fork *forks = tracer->forks->items;
    bool ok = VECTOR_PUSH(&tracer->pending, error, start);
    while (ok && tracer->pending.count > 0) {
        Trace trace = tracer->pending.items[--tracer->pending.count];
        if (trace == NO_ID) continue;
        if (id_shard(trace) == EDGE_SHARD)
            ok = VECTOR_PUSH(&tracer->edges, error, id_index(trace));
        else if (!range_has_shard(tracer->mail->shards, id_shard(trace)))
            ok = mail_post(tracer->mail, id_shard(trace), &trace, sizeof trace, error);
        else
            ok = VECTOR_PUSH(&tracer->pending, error, forks[id_index(trace)].left) &&
                 VECTOR_PUSH(&tracer->pending, error, forks[id_index(trace)].right);
    }
    return ok;
}

bool trace_edges(const Forks *forks, Trace trace, Mail *mail, Indices *edges, Error *error) {
    Tracer tracer = {.forks = forks, .mail = mail};
    Buffer all = {0};
    bool ok = follow_locally(&tracer, trace, error) &&
              mail_relay(mail, follow_locally, &tracer, error) &&
              team_gather(mail->team, tracer.edges.items, tracer.edges.count * sizeof(uint32_t),
                          &all, error);
    size_t count = ok ? all.count / sizeof(uint32_t) : 0;
    sort_uint32((uint32_t *)all.items, count);
    for (size_t at = 0; ok && at < count; at++)
        ok = VECTOR_PUSH(edges, error, ((const uint32_t *)all.items)[at]);
    VECTOR_FREE(&tracer.pending);
    VECTOR_FREE(&tracer.edges);
    VECTOR_FREE(&all);
    return ok;
}
