#include "src/build/order/excerpt.h"

#include "src/build/order/directory.h"

#include <inttypes.h>

/* In a coarse graph the neighbours are followed by their strengths, in as many words. */
typedef struct {
    GlobalId id;
    uint32_t value, degree;
    uint64_t words[];
} Record;

static size_t record_bytes(uint32_t degree, bool coarse) {
    return sizeof(Record) + (size_t)degree * (coarse ? 2 : 1) * sizeof(uint64_t);
}

bool excerpt_post(Mail *mail, uint32_t shard, const Fragment *fragment, uint32_t vertex,
                  uint32_t value, Error *error) {
    const FragmentRow *row = &fragment->rows[vertex];
    size_t bytes = record_bytes(row->degree, fragment->strength != NULL);
    Record *record = mail_reserve(mail, shard, bytes, error);
    if (!record) return false;
    *record = (Record){id_make(fragment->shard, vertex), value, row->degree};
    memcpy(record->words, fragment_row(fragment, vertex), row->degree * sizeof(GlobalId));
    for (uint32_t arc = 0; fragment->strength && arc < row->degree; arc++)
        record->words[row->degree + arc] = fragment->strength[row->first + arc];
    return true;
}

bool excerpt_post_all(Mail *mail, const Fragment *graph, Error *error) {
    for (const Fragment *fragment = graph; fragment < graph + mail->shards.count; fragment++)
        for (uint32_t vertex = 0; vertex < fragment->count; vertex++)
            if (fragment->mass[vertex] &&
                !excerpt_post(mail, 0, fragment, vertex, fragment->mass[vertex], error))
                return false;
    return true;
}

static const Record *next_record(const Record *record, bool coarse) {
    return (const Record *)((const char *)record + record_bytes(record->degree, coarse));
}

static bool make_room(const Buffer *inbox, bool coarse, Excerpt *excerpt, Error *error) {
    uint64_t count = 0, arcs = 0;
    for (size_t offset = 0; offset < inbox->count; count++) {
        const Record *record = (const Record *)(inbox->items + offset);
        arcs += record->degree;
        offset += record_bytes(record->degree, coarse);
    }
    if (count + arcs > OUTLINE_LIMIT)
        return FAIL(error, ERROR_LIMIT,
                    "a shard would have to order %" PRIu64
                    " edges, more than METIS can count; use more --shards",
                    arcs / 2);
    return outline_create(&excerpt->outline, (uint32_t)count, arcs, coarse, error) &&
           ALLOCATE(excerpt->ids, count, error) && ALLOCATE(excerpt->value, count, error) &&
           ALLOCATE(excerpt->verdict, count, error);
}

static void read_arcs(const Record *record, const Directory *directory, Outline *outline) {
    bool coarse = outline->strength != NULL;
    uint32_t arcs = 0;
    for (uint32_t vertex = 0; vertex < outline->count; vertex++) {
        for (uint32_t at = 0; at < record->degree; at++) {
            uint32_t head = directory_find(directory, record->words[at]);
            if (head == NO_INDEX) continue;
            if (coarse) outline->strength[arcs] = (uint32_t)record->words[record->degree + at];
            outline->head[arcs++] = head;
        }
        outline->first[vertex + 1] = arcs;
        record = next_record(record, coarse);
    }
}

bool excerpt_read(Mail *mail, uint32_t local, bool coarse, Excerpt *excerpt, Error *error) {
    Buffer *inbox = &mail->inboxes[local];
    Outline *outline = &excerpt->outline;
    GlobalId *ids = NULL;
    uint32_t *values = NULL;
    Directory directory = {0};
    *excerpt = (Excerpt){0};
    bool ok = make_room(inbox, coarse, excerpt, error) && ALLOCATE(ids, outline->count, error) &&
              ALLOCATE(values, outline->count, error);
    const Record *first = (const Record *)inbox->items, *record = first;
    for (uint32_t at = 0; ok && at < outline->count; at++, record = next_record(record, coarse)) {
        ids[at] = record->id;
        values[at] = record->value;
    }
    ok = ok && directory_build(&directory, ids, outline->count, error);
    if (ok) read_arcs(first, &directory, outline);
    VECTOR_FREE(inbox);
    uint32_t *former = excerpt->verdict;
    ok = ok && (!coarse || outline_symmetrise(outline, error)) &&
         outline_renumber(outline, former, &excerpt->components, error);
    for (uint32_t vertex = 0; ok && vertex < outline->count; vertex++) {
        excerpt->ids[vertex] = ids[former[vertex]];
        excerpt->value[vertex] = values[former[vertex]];
    }
    directory_free(&directory);
    deallocate(ids);
    deallocate(values);
    return ok;
}

bool excerpt_reply(Mail *mail, const Excerpt *excerpt, Error *error) {
    for (uint32_t vertex = 0; vertex < excerpt->outline.count; vertex++) {
        Verdict verdict = {id_index(excerpt->ids[vertex]), excerpt->verdict[vertex]};
        if (!mail_post(mail, id_shard(excerpt->ids[vertex]), &verdict, sizeof verdict, error))
            return false;
    }
    return true;
}

void excerpt_free(Excerpt *excerpt) {
    outline_free(&excerpt->outline);
    VECTOR_FREE(&excerpt->components);
    deallocate(excerpt->ids);
    deallocate(excerpt->value);
    deallocate(excerpt->verdict);
    *excerpt = (Excerpt){0};
}
