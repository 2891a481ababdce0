#include "src/build/decompose/mirrors.h"

#include "src/team/narrow_mail.h"

/* A ghost tells its owner its own shard and tail, whether it is a node, and the owner's bag. */
enum { SHARD_AND_TAIL, IS_NODE_AND_BAG, GHOST_WORDS };

static bool announce_ghosts(const EliminationState *state, const NodeNumbering *numbering,
                            NarrowLayout layout, Mail *mail, Error *error) {
    const NodeRuns *runs = &numbering->runs;
    size_t nodes = runs->first_separator - runs->first_ghost;
    BagId *owner = NULL;
    bool ok = ALLOCATE(owner, nodes, error);
    for (uint32_t tail = runs->first_ghost; ok && tail < numbering->tail_count; tail++) {
        BagId id = bag_id_of(state, numbering->tail_ref[tail]);
        bool is_node = tail < runs->first_separator;
        if (is_node) owner[tail - runs->first_ghost] = id;
        const uint64_t ghost[] = {id_make(state->id, tail), id_make(is_node, id_index(id))};
        ok = mail_post_narrow(mail, id_shard(id), &layout, ghost, GHOST_WORDS, error);
    }
    ok = ok && SHARD_ADOPT(state->shard, "skeleton/ghost_owner", owner, nodes, error);
    deallocate(owner);
    return ok;
}

typedef struct {
    const NodeNumbering *numbering;
    NarrowLayout layout;
    const Buffer *ghosts;
    uint32_t *first; /* by node */
    void *mirror;
    uint32_t width, shard_bits;
    VECTOR(CoreMirror) of_core;
} MirrorBuilder;

/* Leaves the end of each node's mirrors in `first`, and chooses their width. */
static void count_by_node(MirrorBuilder *self, size_t rows) {
    const NarrowLayout layout = self->layout;
    uint64_t tails = 0;
    for (size_t offset = 0; offset < self->ghosts->count; offset += layout.bytes) {
        const unsigned char *ghost = self->ghosts->items + offset;
        uint32_t bag = id_index(narrow_word(&layout, ghost, IS_NODE_AND_BAG));
        self->first[self->numbering->of_ref[bag]]++;
        tails = count_max(tails, id_index(narrow_word(&layout, ghost, SHARD_AND_TAIL)) + 1);
    }
    for (size_t node = 1; node < rows; node++)
        self->first[node] += self->first[node - 1];
    self->width = packed_width_for(tails << self->shard_bits);
}

/* From the last ghost to the first, so that the mirrors of a node ascend by shard. */
static bool place_by_node(MirrorBuilder *self, Error *error) {
    const NarrowLayout layout = self->layout;
    for (size_t offset = self->ghosts->count; offset > 0; offset -= layout.bytes) {
        const unsigned char *ghost = self->ghosts->items + offset - layout.bytes;
        uint64_t is_node_and_bag = narrow_word(&layout, ghost, IS_NODE_AND_BAG);
        GlobalId mirror = narrow_word(&layout, ghost, SHARD_AND_TAIL);
        uint32_t node = self->numbering->of_ref[id_index(is_node_and_bag)];
        packed_set(self->mirror, self->width, --self->first[node],
                   (uint64_t)id_index(mirror) << self->shard_bits | id_shard(mirror));
        if (id_shard(is_node_and_bag) && node < self->numbering->runs.first_ghost &&
            !VECTOR_PUSH(&self->of_core, error,
                         (CoreMirror){node, id_shard(mirror), id_index(mirror)}))
            return false;
    }
    return true;
}

/* A counting sort. The mirrors were found in descending order of shards, and end up ascending. */
static bool store_core_mirrors(const MirrorBuilder *self, Shard *shard, Error *error) {
    size_t count = self->of_core.count, nodes = count ? self->numbering->runs.first_ghost : 0;
    const CoreMirror *found = self->of_core.items;
    uint32_t *end = NULL;
    CoreMirror *sorted = NULL;
    bool ok = ALLOCATE_ZEROED(end, nodes, error) && ALLOCATE(sorted, count, error);
    for (size_t at = 0; ok && at < count; at++)
        end[found[at].node]++;
    for (size_t node = 1; ok && node < nodes; node++)
        end[node] += end[node - 1];
    for (size_t at = 0; ok && at < count; at++)
        sorted[--end[found[at].node]] = found[at];
    ok = ok && SHARD_ADOPT_RECORDS(shard, "skeleton/core_mirrors", 4, sorted, count, error);
    deallocate(end);
    deallocate(sorted);
    return ok;
}

static bool list_mirrors(EliminationState *state, const NodeNumbering *numbering,
                         NarrowLayout layout, const Mail *mail, Error *error) {
    MirrorBuilder self = {.numbering = numbering,
                          .layout = layout,
                          .ghosts = &mail->inboxes[state->id - mail->shards.first],
                          .shard_bits = mirror_shard_bits(mail->shards.total)};
    size_t count = self.ghosts->count / layout.bytes;
    size_t rows = mail->shards.total > 1 ? (size_t)numbering->runs.first_interior + 1 : 0;
    if (count > UINT32_MAX) return refuse_shard_size(error);
    if (!ALLOCATE_ZEROED(self.first, rows, error)) return false;
    count_by_node(&self, rows);
    self.mirror = allocate(count, self.width, error);
    Shard *shard = state->shard;
    bool ok = self.mirror && place_by_node(&self, error) &&
              SHARD_ADOPT(shard, "skeleton/first_mirror", self.first, rows, error) &&
              SHARD_ADOPT_PACKED(shard, "skeleton/mirror", self.width, self.mirror, count, error) &&
              store_core_mirrors(&self, shard, error);
    deallocate(self.first);
    deallocate(self.mirror);
    deallocate(self.of_core.items);
    return ok;
}

bool mirrors_build(EliminationState *states, const NodeNumbering *numberings, uint32_t most_refs,
                   Mail *mail, Error *error) {
    const uint64_t largest[] = {id_make(mail->shards.total - 1, most_refs), id_make(1, most_refs)};
    NarrowLayout layout = narrow_layout(largest, GHOST_WORDS);
    bool ok = true;
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = announce_ghosts(&states[local], &numberings[local], layout, mail, error);
    ok = ok && mail_deliver_narrow(mail, error);
    mail_release_spares(mail);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = list_mirrors(&states[local], &numberings[local], layout, mail, error);
    mail_release(mail);
    return ok;
}
