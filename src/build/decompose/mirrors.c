#include "src/build/decompose/mirrors.h"

/* To the owner of a ghost. */
typedef struct {
    uint32_t bag, shard, tail;
    uint32_t is_node;
} Ghost;

static bool announce_ghosts(const EliminationState *state, const NodeNumbering *numbering,
                            Mail *mail, Error *error) {
    const NodeRuns *runs = &numbering->runs;
    size_t nodes = runs->first_separator - runs->first_ghost;
    BagId *owner = NULL;
    bool ok = ALLOCATE(owner, nodes, error);
    for (uint32_t tail = runs->first_ghost; ok && tail < numbering->tail_count; tail++) {
        BagId id = bag_id_of(state, numbering->tail_ref[tail]);
        if (tail < runs->first_separator) owner[tail - runs->first_ghost] = id;
        Ghost *ghost = mail_reserve(mail, id_shard(id), sizeof *ghost, error);
        ok = ghost != NULL;
        if (ok) *ghost = (Ghost){id_index(id), state->id, tail, tail < runs->first_separator};
    }
    ok = ok && SHARD_ADOPT(state->shard, "skeleton/ghost_owner", owner, nodes, error);
    deallocate(owner);
    return ok;
}

/* A stable counting sort by node, of the ghosts' positions in the inbox. */
static void sort_by_node(const Ghost *ghosts, uint32_t count, const NodeNumbering *numbering,
                         size_t rows, uint32_t *first, uint32_t *sorted) {
    for (uint32_t at = 0; at < count; at++)
        first[numbering->of_ref[ghosts[at].bag]]++;
    for (size_t node = 1; node < rows; node++)
        first[node] += first[node - 1];
    for (uint32_t at = count; at-- > 0;)
        sorted[--first[numbering->of_ref[ghosts[at].bag]]] = at;
}

static bool store_mirrors(Shard *shard, const Ghost *ghosts, const uint32_t *sorted, uint32_t count,
                          const NodeNumbering *numbering, uint32_t shard_bits, Error *error) {
    uint64_t tails = 0;
    for (uint32_t at = 0; at < count; at++)
        tails = count_max(tails, ghosts[at].tail + 1);
    uint32_t width = packed_width_for(tails << shard_bits);
    VECTOR(CoreMirror) of_core = {0};
    void *mirror = allocate(count, width, error);
    bool ok = mirror != NULL;
    for (uint32_t at = 0; ok && at < count; at++) {
        const Ghost *ghost = &ghosts[sorted[at]];
        packed_set(mirror, width, at, (uint64_t)ghost->tail << shard_bits | ghost->shard);
        uint32_t node = ghost->is_node ? numbering->of_ref[ghost->bag] : NO_INDEX;
        if (node < numbering->runs.first_ghost)
            ok = VECTOR_PUSH(&of_core, error, (CoreMirror){node, ghost->shard, ghost->tail});
    }
    ok =
        ok && SHARD_ADOPT_PACKED(shard, "skeleton/mirror", width, mirror, count, error) &&
        SHARD_ADOPT_RECORDS(shard, "skeleton/core_mirrors", 4, of_core.items, of_core.count, error);
    deallocate(mirror);
    deallocate(of_core.items);
    return ok;
}

static bool list_mirrors(EliminationState *state, const NodeNumbering *numbering, const Mail *mail,
                         Error *error) {
    size_t count, rows = mail->shards.total > 1 ? (size_t)numbering->runs.first_interior + 1 : 0;
    const Ghost *ghosts =
        mail_records(mail, state->id - mail->shards.first, sizeof *ghosts, &count);
    if (count > UINT32_MAX) return refuse_shard_size(error);
    uint32_t *first = NULL, *sorted = NULL;
    bool ok = ALLOCATE_ZEROED(first, rows, error) && ALLOCATE(sorted, count, error);
    if (ok) sort_by_node(ghosts, (uint32_t)count, numbering, rows, first, sorted);
    ok = ok && SHARD_ADOPT(state->shard, "skeleton/first_mirror", first, rows, error) &&
         store_mirrors(state->shard, ghosts, sorted, (uint32_t)count, numbering,
                       mirror_shard_bits(mail->shards.total), error);
    deallocate(first);
    deallocate(sorted);
    return ok;
}

bool mirrors_build(EliminationState *states, const NodeNumbering *numberings, Mail *mail,
                   Error *error) {
    bool ok = true;
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = announce_ghosts(&states[local], &numberings[local], mail, error);
    ok = ok && mail_deliver_records(mail, sizeof(Ghost), error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = list_mirrors(&states[local], &numberings[local], mail, error);
    mail_release(mail);
    return ok;
}
