/* Mail of records whose ranges all ranks know beforehand.
 *
 * A record is up to three words of two 32-bit halves, and each half keeps the bits that its largest
 * value needs. Unlike mail_deliver_records, this narrows a record as it is posted and widens it as
 * it is read. So neither outboxes nor inboxes ever hold it at full length, which in the largest
 * rounds of a build saves more time than the network takes. */
#ifndef STEIN_TEAM_NARROW_MAIL_H
#define STEIN_TEAM_NARROW_MAIL_H

#include "src/base/types.h"
#include "src/team/mail.h"

enum { MOST_NARROW_WORDS = 3 };

typedef struct {
    uint32_t offset, low_bits;
    uint64_t low_mask, high_mask;
} NarrowWord;

typedef struct {
    size_t bytes; /* of a record; never 0 */
    NarrowWord words[MOST_NARROW_WORDS];
} NarrowLayout;

/* Each half of `largest` is at least that half in any record. */
NarrowLayout narrow_layout(const uint64_t *largest, size_t word_count);

/* The entry of `largest` for a word that is one number. */
static inline uint64_t largest_halves(uint64_t number) {
    return number > UINT32_MAX ? number | UINT32_MAX : number;
}

/* Words are stored whole, each over the unused end of the one before. */
static inline bool mail_post_narrow(Mail *mail, uint32_t shard, const NarrowLayout *layout,
                                    const uint64_t *words, size_t word_count, Error *error) {
    Buffer *outbox = &mail->outboxes[shard];
    if (!VECTOR_RESERVE(outbox, outbox->count + layout->bytes + sizeof *words, error)) return false;
    unsigned char *record = outbox->items + outbox->count;
    outbox->count += layout->bytes;
    for (size_t at = 0; at < word_count; at++) {
        uint64_t narrow = (uint32_t)words[at] | words[at] >> 32 << layout->words[at].low_bits;
        memcpy(record + layout->words[at].offset, &narrow, sizeof narrow);
    }
    return true;
}

/* Collective. Leaves a word of room after each inbox, since words are loaded whole. */
bool mail_deliver_narrow(Mail *mail, Error *error);

static inline uint64_t narrow_word(const NarrowLayout *layout, const unsigned char *record,
                                   size_t at) {
    const NarrowWord *word = &layout->words[at];
    uint64_t narrow;
    memcpy(&narrow, record + word->offset, sizeof narrow);
    return (narrow & word->low_mask) | (narrow << (32 - word->low_bits) & word->high_mask);
}

#endif
