#include "src/decompose/mirrors.h"

typedef struct {
    GlobalId mirror;
    uint64_t bag;
} Ghost;

static bool announce_ghosts(const Worksheet *sheet, const NodeNumbering *numbering, Mail *mail,
                            Error *error) {
    for (uint32_t tail = numbering->runs.first_ghost; tail < numbering->tail_count; tail++) {
        BagId id = worksheet_id(sheet, numbering->tail_ref[tail]);
        GlobalId kind = tail < numbering->runs.first_separator ? MIRROR_IS_NODE : 0;
        Ghost ghost = {id_make(sheet->id, tail) | kind, id_index(id)};
        if (!mail_post(mail, id_shard(id), &ghost, sizeof ghost, error)) return false;
    }
    return true;
}

static bool list_mirrors(Worksheet *sheet, const NodeNumbering *numbering, const Mail *mail,
                         Error *error) {
    size_t count, rows = mail->shards.total > 1 ? (size_t)numbering->runs.first_interior + 1 : 0;
    const Ghost *ghosts =
        mail_records(mail, sheet->id - mail->shards.first, sizeof *ghosts, &count);
    uint64_t *first = NULL;
    GlobalId *mirror = NULL;
    bool ok = ALLOCATE_ZEROED(first, rows, error) && ALLOCATE(mirror, count, error);
    if (ok) {
        for (size_t at = 0; at < count; at++)
            first[numbering->of_ref[ghosts[at].bag]]++;
        for (size_t node = 1; node < rows; node++)
            first[node] += first[node - 1];
        for (size_t at = count; at-- > 0;)
            mirror[--first[numbering->of_ref[ghosts[at].bag]]] = ghosts[at].mirror;
    }
    ok = ok && SHARD_ADOPT(sheet->shard, "skeleton/first_mirror", first, rows, error) &&
         SHARD_ADOPT(sheet->shard, "skeleton/mirror", mirror, count, error);
    deallocate(first);
    deallocate(mirror);
    return ok;
}

bool mirrors_build(Worksheet *sheets, const NodeNumbering *numberings, Mail *mail, Error *error) {
    bool ok = true;
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = announce_ghosts(&sheets[local], &numberings[local], mail, error);
    ok = ok && mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = list_mirrors(&sheets[local], &numberings[local], mail, error);
    return ok;
}
