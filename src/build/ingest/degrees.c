#include "src/build/ingest/degrees.h"

#include "src/team/mail.h"

enum { EDGES_A_ROUND = 1 << 16 };

/* From the holder of an edge to the home of its other end, and back with the degree. */
typedef struct {
    uint32_t holder_shard, vertex;
    uint64_t edge, degree;
} DegreeRequest;

typedef struct {
    Mail mail;
    RawEdges *held;
    uint64_t **degrees; /* [local shards][vertices] */
    bool rounded;
} Weighing;

/* Asks about each shard's edges from `first` on; nothing is delivered once all are past. */
static bool ask(Weighing *weighing, size_t first, Error *error) {
    Mail *mail = &weighing->mail;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        const RawEdges *held = &weighing->held[local];
        for (size_t at = first; at < held->count && at < first + EDGES_A_ROUND; at++) {
            DegreeRequest request = {mail->shards.first + local, held->items[at].to_index, at, 0};
            if (!mail_post(mail, held->items[at].to_shard, &request, sizeof request, error))
                return false;
        }
    }
    return mail_deliver_records(mail, sizeof(DegreeRequest), error);
}

static bool count_degrees(Weighing *weighing, Error *error) {
    Mail *mail = &weighing->mail;
    for (uint32_t local = 0; local < mail->shards.count; local++)
        for (size_t at = 0; at < weighing->held[local].count; at++)
            weighing->degrees[local][weighing->held[local].items[at].from]++;
    for (size_t first = 0; first == 0 || mail->delivered > 0; first += EDGES_A_ROUND) {
        if (!ask(weighing, first, error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const DegreeRequest *requests = mail_records(mail, local, sizeof *requests, &count);
            for (size_t at = 0; at < count; at++)
                weighing->degrees[local][requests[at].vertex]++;
        }
    }
    return true;
}

static bool answer(Weighing *weighing, Error *error) {
    Mail *mail = &weighing->mail;
    for (uint32_t local = 0; local < mail->shards.count; local++) {
        size_t count;
        DegreeRequest *requests = mail_records(mail, local, sizeof *requests, &count);
        for (size_t at = 0; at < count; at++) {
            requests[at].degree = weighing->degrees[local][requests[at].vertex];
            if (!mail_post(mail, requests[at].holder_shard, &requests[at], sizeof *requests, error))
                return false;
        }
    }
    return mail_deliver_records(mail, sizeof(DegreeRequest), error);
}

static unsigned floor_log2(uint64_t value) {
    return (unsigned)(63 - __builtin_clzll(value));
}

static void multiply(RawEdge *edge, unsigned factor, bool *rounded) {
    uint64_t digits = edge->digits, product;
    int32_t exponent = edge->exponent;
    for (; __builtin_mul_overflow(digits, factor, &product); exponent++) {
        digits = (digits + 5) / 10;
        *rounded = true;
    }
    for (; product != 0 && product % 10 == 0; exponent++)
        product /= 10;
    edge->digits = product;
    raw_edge_set_exponent(edge, exponent);
}

static bool apply_degrees(Weighing *weighing, Error *error) {
    Mail *mail = &weighing->mail;
    for (size_t first = 0; first == 0 || mail->delivered > 0; first += EDGES_A_ROUND) {
        if (!ask(weighing, first, error) || !answer(weighing, error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const DegreeRequest *answers = mail_records(mail, local, sizeof *answers, &count);
            for (size_t at = 0; at < count; at++) {
                RawEdge *edge = &weighing->held[local].items[answers[at].edge];
                multiply(edge,
                         1 + floor_log2(weighing->degrees[local][edge->from]) +
                             floor_log2(answers[at].degree),
                         &weighing->rounded);
            }
        }
    }
    return true;
}

bool weigh_by_degree(const Index *index, Team *team, const LexiconDraft *drafts, RawEdges *held,
                     bool *rounded, Error *error) {
    Weighing weighing = {.held = held};
    uint32_t shards = index->range.count;
    bool ok = mail_open(&weighing.mail, team, index->range.total, error) &&
              ALLOCATE_ZEROED(weighing.degrees, shards, error);
    for (uint32_t local = 0; ok && local < shards; local++)
        ok =
            ALLOCATE_ZEROED(weighing.degrees[local], dictionary_count(&drafts[local].names), error);
    ok = ok && count_degrees(&weighing, error) && apply_degrees(&weighing, error);
    *rounded |= weighing.rounded;
    for (uint32_t local = 0; weighing.degrees && local < shards; local++)
        deallocate(weighing.degrees[local]);
    deallocate(weighing.degrees);
    mail_close(&weighing.mail);
    return ok;
}
