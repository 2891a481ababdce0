/* The bag of v is v and up(v), so v is in a bag if it has one, and an edge is in a bag if one end
 * is in up() of the other or both are in the core. The bags of u are connected if, wherever u is in
 * up(v), it is v's parent or in the parent's bag, and if no chain of parents comes back. */
#include "src/index/inspect/verify.h"

#include "src/index/bags.h"
#include "src/index/draft.h"
#include "src/index/edges.h"
#include "src/team/mail.h"

#include <inttypes.h>

enum { BATCH_BYTES = 4 << 20 };

typedef enum {
    CHECK_VERTEX,    /* the bag is that of the vertex `other` */
    CHECK_EDGE,      /* an edge joins it to `other` */
    CHECK_EDGE_BACK, /* likewise, and the bag of `other` lacks the edge */
    CHECK_CORE_EDGE, /* likewise, and `other` is in the core */
    CHECK_PARENT,    /* it is the parent of `other`, the rest of whose up() follows */
    CHECK_CORE,      /* it is in up() of `other`, whose parent is the core */
} CheckKind;

/* Something that only the shard of `bag` can check. `count` BagIds follow it. */
typedef struct {
    BagId bag, other;
    uint32_t kind, stage; /* the stage of `other`, for a parent */
    uint64_t count;
} Check;

typedef struct {
    const Index *index;
    Bags *bags; /* [index->range.count] */
    Mail mail;
    size_t posted; /* bytes since the last delivery */
    uint64_t vertices, bag_count, edges, core, width;
} Verifier;

static bool fail_at_bag(BagId bag, const char *fault, Error *error) {
    return FAIL(error, ERROR_DAMAGED,
                "not a tree decomposition: at bag %" PRIu32 " of shard %" PRIu32
                ", %s; rebuild the index",
                id_index(bag), id_shard(bag), fault);
}

/* Returns the room for the BagIds that follow the check. */
static BagId *post(Verifier *verifier, Check check, Error *error) {
    if (id_shard(check.bag) >= verifier->index->range.total) {
        fail_at_bag(check.bag, "there is no such shard", error);
        return NULL;
    }
    size_t bytes = sizeof check + check.count * sizeof(BagId);
    Check *room = mail_reserve(&verifier->mail, id_shard(check.bag), bytes, error);
    if (!room) return NULL;
    *room = check;
    verifier->posted += bytes;
    return (BagId *)(room + 1);
}

static bool forward(Verifier *verifier, CheckKind kind, BagId bag, BagId other, Error *error) {
    return post(verifier, (Check){.bag = bag, .other = other, .kind = kind}, error) != NULL;
}

/* Whether up(bag) has these vertices, in this order. */
static bool has_all(const Bags *bags, uint32_t bag, const BagId *vertices, uint64_t count) {
    uint64_t found = 0;
    for (uint64_t arc = bags->first_arc[bag]; found < count && arc < bags->first_arc[bag + 1];
         arc++)
        found += bags_id(bags, bags->head[arc]) == vertices[found];
    return found == count;
}

static bool check_parent(Verifier *verifier, const Bags *bags, const Check *check, Error *error) {
    const BagId *rest = (const BagId *)(check + 1);
    uint32_t bag = id_index(check->bag);
    if (bags->flags[bag] & BAG_IN_CORE) {
        for (uint64_t at = 0; at < check->count; at++)
            if (!forward(verifier, CHECK_CORE, rest[at], check->other, error)) return false;
        return true;
    }
    bool is_later = id_shard(check->other) == bags->shard ? bag > id_index(check->other)
                                                          : bags_stage(bags, bag) > check->stage;
    if (!is_later) return fail_at_bag(check->other, "the parent comes too early for a tree", error);
    return has_all(bags, bag, rest, check->count) ||
           fail_at_bag(check->other, "the bags of a vertex are not connected", error);
}

static bool run_check(Verifier *verifier, const Bags *bags, const Check *check, Error *error) {
    uint32_t bag = id_index(check->bag);
    if (bag >= bags->count) return fail_at_bag(check->bag, "there is no such bag", error);
    bool in_core = bags->flags[bag] & BAG_IN_CORE;
    switch (check->kind) {
    case CHECK_VERTEX:
        return bags->vertex[bag].id == check->other ||
               fail_at_bag(check->bag, "a vertex is in no bag", error);
    case CHECK_EDGE:
        return has_all(bags, bag, &check->other, 1) ||
               forward(verifier, in_core ? CHECK_CORE_EDGE : CHECK_EDGE_BACK, check->other,
                       check->bag, error);
    case CHECK_PARENT:
        return check_parent(verifier, bags, check, error);
    case CHECK_CORE:
        return in_core ||
               fail_at_bag(check->other, "the bags of a vertex are not connected", error);
    default:
        return (in_core && check->kind == CHECK_CORE_EDGE) ||
               has_all(bags, bag, &check->other, 1) ||
               fail_at_bag(check->bag, "an edge is in no bag", error);
    }
}

static bool exchange_checks(Verifier *verifier, Error *error) {
    Mail *mail = &verifier->mail;
    verifier->posted = 0;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        for (size_t offset = 0; offset < mail->inboxes[local].count;) {
            const Check *check = (const Check *)(mail->inboxes[local].items + offset);
            if (!run_check(verifier, &verifier->bags[local], check, error)) return false;
            offset += sizeof *check + check->count * sizeof(BagId);
        }
    return true;
}

/* Ranks need different numbers of exchanges. One that has posted all its checks keeps exchanging
 * until a round carries nothing. A round that begins here carries something, so none stops early.
 */
static bool exchange_if_full(Verifier *verifier, Error *error) {
    return verifier->posted < BATCH_BYTES || exchange_checks(verifier, error);
}

static bool exchange_until_done(Verifier *verifier, Error *error) {
    do {
        if (!exchange_checks(verifier, error)) return false;
    } while (verifier->mail.delivered);
    return true;
}

/* After this, the shard's arrays can be followed without leaving them. */
static bool check_ranges(Verifier *verifier, const Bags *bags, Error *error) {
    if (!GUARD(bags->guard, bags->first_arc, (size_t)bags->count + 1, error)) return false;
    for (uint32_t bag = 0; bag < bags->count; bag++)
        if (bags->first_arc[bag] > bags->first_arc[bag + 1])
            return fail_at_bag(id_make(bags->shard, bag), "the arcs end before they begin", error);
    for (uint32_t bag = 0; bag < bags->count; bag++) {
        if (!bags_check(bags, bag, error)) return false;
        for (uint64_t arc = bags->first_arc[bag]; arc < bags->first_arc[bag + 1]; arc++)
            if (bags->head[arc] >= bags->count + bags->remote_count)
                return fail_at_bag(id_make(bags->shard, bag), "an arc leads nowhere", error);
        bool in_core = bags->flags[bag] & BAG_IN_CORE;
        if (in_core && bags_arc_count(bags, bag))
            return fail_at_bag(id_make(bags->shard, bag), "the core has a parent", error);
        verifier->core += in_core;
        verifier->width = count_max(verifier->width, bags_arc_count(bags, bag));
    }
    verifier->bag_count += bags->count;
    return true;
}

static bool post_vertex_checks(Verifier *verifier, const Shard *shard, Error *error) {
    const BagId *bag_of;
    uint64_t count;
    if (!SHARD_VIEW(shard, ARRAY_BAG_OF_VERTEX, bag_of, &count, error) ||
        !GUARD(shard->guard, bag_of, count, error))
        return false;
    verifier->vertices += count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        if (!forward(verifier, CHECK_VERTEX, bag_of[vertex], id_make(shard->id, vertex), error) ||
            !exchange_if_full(verifier, error))
            return false;
    return true;
}

static bool post_parent_checks(Verifier *verifier, const Bags *bags, Error *error) {
    for (uint32_t bag = 0; bag < bags->count; bag++) {
        uint32_t count = bags_arc_count(bags, bag);
        if (count == 0) continue;
        Check check = {bags_parent(bags, bag), id_make(bags->shard, bag), CHECK_PARENT,
                       bags_stage(bags, bag), count - 1};
        BagId *rest = post(verifier, check, error);
        if (!rest) return false;
        for (uint32_t at = 1; at < count; at++)
            rest[at - 1] = bags_id(bags, bags->head[bags->first_arc[bag] + at]);
        if (!exchange_if_full(verifier, error)) return false;
    }
    return true;
}

static bool post_edge_check(void *context, const InputEdge *edge, Error *error) {
    Verifier *verifier = context;
    verifier->edges++;
    return forward(verifier, CHECK_EDGE, edge->from, edge->to, error) &&
           exchange_if_full(verifier, error);
}

static bool check_total(const Index *index, const char *fact, uint64_t found, const char *what,
                        Error *error) {
    uint64_t stated = facts_number(&index->facts, fact);
    return found == stated || FAIL(error, ERROR_DAMAGED,
                                   "not a tree decomposition of the graph: %s is %" PRIu64
                                   ", but should be %" PRIu64 "; rebuild the index",
                                   what, found, stated);
}

static bool check_totals(const Verifier *verifier, Team *team, Error *error) {
    const Index *index = verifier->index;
    uint64_t sums[] = {verifier->vertices, verifier->bag_count, verifier->edges, verifier->core};
    uint64_t width = verifier->width;
    return team_sum(team, sums, sizeof sums / sizeof *sums, error) &&
           team_max(team, &width, 1, error) &&
           check_total(index, FACT_VERTICES, sums[0], "the number of vertices", error) &&
           check_total(index, FACT_VERTICES, sums[1], "the number of vertices in bags", error) &&
           check_total(index, FACT_EDGES, sums[2], "the number of edges in bags", error) &&
           check_total(index, FACT_CORE_VERTICES, sums[3], "the size of the core", error) &&
           check_total(index, FACT_WIDTH, count_max(width + 1, sums[3]) - 1, "the width", error);
}

bool verify_decomposition(const Index *index, Team *team, Error *error) {
    uint32_t count = index->range.count;
    Verifier verifier = {.index = index};
    bool ok = mail_open(&verifier.mail, team, index->range.total, error) &&
              ALLOCATE(verifier.bags, count, error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = bags_view(&verifier.bags[local], &index->shards[local], error) &&
             check_ranges(&verifier, &verifier.bags[local], error);
    for (uint32_t local = 0; ok && local < count; local++)
        ok = post_vertex_checks(&verifier, &index->shards[local], error) &&
             post_parent_checks(&verifier, &verifier.bags[local], error) &&
             shard_visit_edges(&index->shards[local], post_edge_check, &verifier, error);
    ok = ok && exchange_until_done(&verifier, error) && check_totals(&verifier, team, error);
    deallocate(verifier.bags);
    mail_close(&verifier.mail);
    return ok;
}
