/* A rank's requests to a shard are a Heading and then the keys, each followed by its packed text
 * if it is hashed. The reply is the index of each. */
#include "src/build/ingest/resolver.h"

enum { PROBES_IN_FLIGHT = 64 };

typedef struct {
    uint32_t rank, count;
} Heading;

bool resolver_open(Resolver *resolver, Team *team, uint32_t shard_total, Error *error) {
    return mail_open(&resolver->requests, team, shard_total, error) &&
           mail_open(&resolver->replies, team, team->size, error) &&
           ALLOCATE_ZEROED(resolver->asked, shard_total, error) &&
           ALLOCATE_ZEROED(resolver->first_reply, shard_total, error);
}

void resolver_close(Resolver *resolver) {
    mail_close(&resolver->requests);
    mail_close(&resolver->replies);
    deallocate(resolver->asked);
    deallocate(resolver->first_reply);
    memset(resolver, 0, sizeof *resolver);
}

static bool is_same_name(const Resolver *resolver, const RecentName *recent, Text name) {
    if (!(recent->key & KEY_HASHED)) return true;
    const unsigned char *packed =
        resolver->requests.outboxes[id_shard(recent->ticket)].items + recent->offset;
    return text_equal(text_unpack(&packed), name);
}

bool resolver_ask(Resolver *resolver, Key key, Text name, Ticket *ticket, Error *error) {
    RecentName *recent = &resolver->recent[key_first_slot(key, RECENT_NAMES)];
    if (recent->key == key && is_same_name(resolver, recent, name)) {
        *ticket = recent->ticket;
        return true;
    }
    Mail *mail = &resolver->requests;
    uint32_t home = key_home(key, mail->shards.total);
    if ((resolver->asked[home] == 0 && !mail_reserve(mail, home, sizeof(Heading), error)) ||
        !mail_post(mail, home, &key, sizeof key, error))
        return false;
    *ticket = id_make(home, resolver->asked[home]++);
    *recent = (RecentName){key, *ticket, mail->outboxes[home].count};
    return !(key & KEY_HASHED) || text_pack(&mail->outboxes[home], name, error);
}

static bool answer_few(Dictionary *names, const unsigned char **cursor, size_t count,
                       uint32_t *indices, Error *error) {
    Key keys[PROBES_IN_FLIGHT];
    Text texts[PROBES_IN_FLIGHT];
    if (!dictionary_reserve(names, count, error)) return false;
    for (size_t at = 0; at < count; at++) {
        memcpy(&keys[at], *cursor, sizeof(Key));
        *cursor += sizeof(Key);
        texts[at] = keys[at] & KEY_HASHED ? text_unpack(cursor) : key_text(&keys[at]);
        slots_prefetch(names->slots, names->slot_count, keys[at]);
    }
    dictionary_prefetch_texts(names, keys, count);
    for (size_t at = 0; at < count; at++)
        if (!dictionary_place(names, keys[at], texts[at], &indices[at], error)) return false;
    return true;
}

static bool answer_inbox(Resolver *resolver, const Buffer *inbox, Dictionary *names, Error *error) {
    const unsigned char *cursor = inbox->items;
    while (inbox->count && cursor < inbox->items + inbox->count) {
        Heading heading;
        memcpy(&heading, cursor, sizeof heading);
        cursor += sizeof heading;
        uint32_t *indices =
            mail_reserve(&resolver->replies, heading.rank, heading.count * sizeof *indices, error);
        if (!indices) return false;
        for (size_t at = 0; at < heading.count; at += PROBES_IN_FLIGHT)
            if (!answer_few(names, &cursor, count_min(heading.count - at, PROBES_IN_FLIGHT),
                            indices + at, error))
                return false;
    }
    return true;
}

bool resolver_run(Resolver *resolver, LexiconDraft *drafts, Error *error) {
    Mail *requests = &resolver->requests;
    size_t total = 0;
    for (uint32_t shard = 0; shard < requests->shards.total; shard++) {
        Heading heading = {requests->team->rank, resolver->asked[shard]};
        if (heading.count) memcpy(requests->outboxes[shard].items, &heading, sizeof heading);
        resolver->first_reply[shard] = total; /* replies come in the order of the shards */
        resolver->asked[shard] = 0;
        total += heading.count;
    }
    memset(resolver->recent, 0, sizeof resolver->recent);
    if (!mail_deliver(requests, error)) return false;
    for (uint32_t local = 0; local < requests->shards.count; local++)
        if (!answer_inbox(resolver, &requests->inboxes[local], &drafts[local].names, error))
            return false;
    if (!mail_deliver_records(&resolver->replies, sizeof(uint32_t), error)) return false;
    resolver->indices = mail_records(&resolver->replies, 0, sizeof(uint32_t), &total);
    return true;
}
