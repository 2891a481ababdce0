#include "src/team/narrow_mail.h"

#include "src/team/narrowing.h"

NarrowLayout narrow_layout(const uint64_t *largest, size_t word_count) {
    NarrowLayout layout = {0};
    for (size_t at = 0; at < word_count; at++) {
        uint32_t low = bit_length(id_index(largest[at])), high = bit_length(id_shard(largest[at]));
        layout.words[at] = (NarrowWord){(uint32_t)layout.bytes, low, ((uint64_t)1 << low) - 1,
                                        (((uint64_t)1 << high) - 1) << 32};
        layout.bytes += (low + high + 7) / 8;
    }
    layout.bytes = count_max(layout.bytes, 1);
    return layout;
}

bool mail_deliver_narrow(Mail *mail, Error *error) {
    if (!mail_deliver(mail, error)) return false;
    for (Buffer *inbox = mail->inboxes; inbox < mail->inboxes + mail->shards.count; inbox++)
        if (!VECTOR_RESERVE(inbox, inbox->count + sizeof(uint64_t), error)) return false;
    return true;
}
