/* A record is a byte for its role, the packed name and the packed text. */
#include "src/build/ingest/texts.h"

bool texts_post(TextPost *post, Text vertex, Text text, TextRole role, Error *error) {
    Buffer *outbox = &post->mail.outboxes[key_home(key_of(vertex), post->mail.shards.total)];
    return VECTOR_PUSH(outbox, error, role) && text_pack(outbox, vertex, error) &&
           text_pack(outbox, text, error);
}

/* Records without a vertex are counted, and appended to `waiting` unless that is NULL. */
static bool attach(const Buffer *records, ShardRange shards, LexiconDraft *drafts, Buffer *waiting,
                   uint64_t *homeless, Error *error) {
    const unsigned char *cursor = records->items;
    while (records->count && cursor < records->items + records->count) {
        const unsigned char *record = cursor;
        TextRole role = *cursor++;
        Text name = text_unpack(&cursor);
        Text text = text_unpack(&cursor);
        LexiconDraft *draft = &drafts[key_home(key_of(name), shards.total) - shards.first];
        TextOwner owner = {.vertex = dictionary_find(&draft->names, name),
                           .is_label = role != TEXT_PLAIN,
                           .label_rank = role};
        if (owner.vertex != NO_INDEX) {
            if (!lexicon_add_text(draft, owner, text, error)) return false;
            continue;
        }
        ++*homeless;
        if (waiting && !buffer_append(waiting, record, (size_t)(cursor - record), error))
            return false;
    }
    return true;
}

bool texts_deliver(TextPost *post, LexiconDraft *drafts, Error *error) {
    Mail *mail = &post->mail;
    uint64_t homeless = 0;
    bool ok = mail_deliver(mail, error);
    for (uint32_t local = 0; ok && local < mail->shards.count; local++)
        ok = attach(&mail->inboxes[local], mail->shards, drafts, &post->waiting, &homeless, error);
    return ok;
}

bool texts_finish(TextPost *post, LexiconDraft *drafts, uint64_t *dropped, Error *error) {
    bool ok = attach(&post->waiting, post->mail.shards, drafts, NULL, dropped, error);
    texts_close(post);
    return ok;
}

void texts_close(TextPost *post) {
    mail_close(&post->mail);
    VECTOR_FREE(&post->waiting);
}
