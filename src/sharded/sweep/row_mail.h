/* Rows on their way between a vertex and its ghosts. */
#ifndef STEIN_SWEEP_ROW_MAIL_H
#define STEIN_SWEEP_ROW_MAIL_H

#include "src/sharded/sweep/part.h"
#include "src/team/mail.h"

/* A record is a 32-bit target and a row, unaligned. */
static inline size_t row_record_bytes(Shape shape) {
    return sizeof(uint32_t) + shape.row_bytes;
}

static inline bool post_row(Mail *mail, GlobalId target, Shape shape, const void *row,
                            Error *error) {
    unsigned char *record = mail_reserve(mail, id_shard(target), row_record_bytes(shape), error);
    uint32_t index = id_index(target);
    if (!record) return false;
    memcpy(record, &index, sizeof index);
    for (uint32_t at = 0; at < shape.row_bytes; at += MIN_ROW_BYTES)
        memcpy(record + sizeof index + at, (const unsigned char *)row + at, MIN_ROW_BYTES);
    return true;
}

static inline const void *read_row(const unsigned char *records, size_t at, Shape shape,
                                   uint32_t *target) {
    const unsigned char *record = records + at * row_record_bytes(shape);
    memcpy(target, record, sizeof *target);
    return record + sizeof *target;
}

/* Posts the row of a core node or a separator to all its mirrors. */
static inline bool post_to_mirrors(Mail *mail, const Part *part, Shape shape, uint32_t slot,
                                   Error *error) {
    const Skeleton *skeleton = &part->skeleton;
    if (!skeleton_check_mirrors(skeleton, slot, error)) return false;
    for (uint32_t at = skeleton->first_mirror[slot]; at < skeleton->first_mirror[slot + 1]; at++)
        if (!post_row(mail, skeleton_mirror(skeleton, at, mail->shards.total), shape,
                      part_row(part, shape, slot), error))
            return false;
    return true;
}

#endif
