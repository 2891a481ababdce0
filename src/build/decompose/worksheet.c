#include "src/build/decompose/worksheet.h"

#include "src/base/random.h"

bool worksheet_open(Worksheet *sheet, Shard *shard, const Stages *stages, Error *error) {
    const uint32_t *first = stages_of_shard(stages, shard->id);
    uint32_t count = first[stages->count];
    *sheet = (Worksheet){.shard = shard, .id = shard->id, .count = count, .stages = stages};
    if (!ALLOCATE_ZEROED(sheet->links, stages->count, error) ||
        !ALLOCATE(sheet->vertex, count, error) || !ALLOCATE_ZEROED(sheet->flags, count, error) ||
        !ALLOCATE_ZEROED(sheet->height, count, error) ||
        !ALLOCATE_ZEROED(sheet->first_arc, (size_t)count + 1, error))
        return false;
    uint32_t first_core = first[stages->count - 1];
    memset(sheet->flags + first_core, BAG_IN_CORE, count - first_core);
    return true;
}

void worksheet_close(Worksheet *sheet) {
    for (uint32_t stage = 0; sheet->links && stage < sheet->stages->count; stage++)
        deallocate(sheet->links[stage].items);
    deallocate(sheet->links);
    deallocate(sheet->remote.items);
    deallocate(sheet->remote_slots.items);
    deallocate(sheet->vertex);
    deallocate(sheet->flags);
    deallocate(sheet->height);
    deallocate(sheet->first_arc);
    deallocate(sheet->head.items);
    deallocate(sheet->weight.items);
    deallocate(sheet->route.items);
    deallocate(sheet->displaced.items);
    *sheet = (Worksheet){0};
}

uint64_t worksheet_foresee_bytes(const Worksheet *sheet) {
    enum { PER_BAG = 96, PER_ARC = 44, PER_CORE_LINK = 30, PER_REMOTE = 32 };
    /* The widest bags come last. */
    const double widening = 1.3;
    if (!sheet->links) return 0;
    uint32_t bags = stages_of_shard(sheet->stages, sheet->id)[sheet->stages->count - 1];
    double arcs = (double)sheet->head.count;
    if (sheet->eliminated > 0 && sheet->eliminated < bags)
        arcs *= widening * bags / sheet->eliminated;
    return (uint64_t)(arcs * PER_ARC) + (uint64_t)sheet->count * PER_BAG +
           worksheet_core_links(sheet)->count * PER_CORE_LINK + sheet->remote.count * PER_REMOTE;
}

void worksheet_end_elimination(Worksheet *sheet) {
    deallocate(sheet->height);
    sheet->height = NULL;
    VECTOR_FREE(&sheet->remote_slots);
    VECTOR_TRIM(&sheet->remote);
    VECTOR_TRIM(&sheet->head);
    VECTOR_TRIM(&sheet->weight);
    VECTOR_TRIM(&sheet->route);
    VECTOR_TRIM(worksheet_core_links(sheet));
}

bool worksheet_store_bags(Worksheet *sheet, Error *error) {
    Shard *shard = sheet->shard;
    size_t arcs = sheet->head.count;
    return SHARD_ADOPT(shard, "bags/vertex", sheet->vertex, sheet->count, error) &&
           SHARD_ADOPT(shard, "bags/flags", sheet->flags, sheet->count, error) &&
           SHARD_ADOPT(shard, "bags/first_arc", sheet->first_arc, (size_t)sheet->count + 1,
                       error) &&
           SHARD_ADOPT(shard, "bags/head", sheet->head.items, arcs, error) &&
           SHARD_ADOPT(shard, "bags/weight", sheet->weight.items, arcs, error) &&
           SHARD_ADOPT_RECORDS(shard, "bags/route", 4, sheet->route.items, arcs, error) &&
           SHARD_ADOPT(shard, "bags/remote", sheet->remote.items, sheet->remote.count, error) &&
           SHARD_ADOPT_RECORDS(shard, "bags/displaced", 8, sheet->displaced.items,
                               sheet->displaced.count, error);
}

bool refuse_shard_size(Error *error) {
    return FAIL(error, ERROR_LIMIT,
                "a shard would exceed its 32-bit ids; build with more --shards");
}

enum { LOOKAHEAD = 16 };

static size_t first_slot(const Worksheet *sheet, BagId id) {
    return scramble(id) & (sheet->remote_slots.count - 1);
}

static uint32_t *slot_of_remote(const Worksheet *sheet, BagId id) {
    uint32_t *slots = sheet->remote_slots.items;
    size_t mask = sheet->remote_slots.count - 1, at = first_slot(sheet, id);
    while (slots[at] != NO_INDEX && sheet->remote.items[slots[at]] != id)
        at = (at + 1) & mask;
    return &slots[at];
}

/* A shard of a social graph names most of the core, so the table does without a copy of the ids. */
static bool grow_remote_slots(Worksheet *sheet, Error *error) {
    Indices *slots = &sheet->remote_slots;
    size_t count = slots->count ? 2 * slots->count : 64;
    VECTOR_FREE(slots);
    if (!VECTOR_RESERVE(slots, count, error)) return false;
    slots->count = count;
    memset(slots->items, 0xff, count * sizeof *slots->items);
    const BagId *ids = sheet->remote.items;
    for (uint32_t at = 0; at < sheet->remote.count; at++) {
        if (at + LOOKAHEAD < sheet->remote.count)
            __builtin_prefetch(&slots->items[first_slot(sheet, ids[at + LOOKAHEAD])], 1);
        *slot_of_remote(sheet, ids[at]) = at;
    }
    return true;
}

static bool add_remote(Worksheet *sheet, BagId id, BagRef *ref, Error *error) {
    if (2 * sheet->remote.count >= sheet->remote_slots.count && !grow_remote_slots(sheet, error))
        return false;
    uint32_t *slot = slot_of_remote(sheet, id);
    if (*slot == NO_INDEX) {
        if (worksheet_ref_count(sheet) >= NO_INDEX - 1) return refuse_shard_size(error);
        if (!VECTOR_PUSH(&sheet->remote, error, id)) return false;
        *slot = (uint32_t)sheet->remote.count - 1;
    }
    *ref = sheet->count + *slot;
    return true;
}

static inline bool find_ref(Worksheet *sheet, BagId id, BagRef *ref, Error *error) {
    *ref = id_index(id);
    return id == NO_ID || id_shard(id) == sheet->id || add_remote(sheet, id, ref, error);
}

static bool file_notice(Worksheet *sheet, const Notice *notice, Error *error) {
    if (notice->kind == NOTICE_HEIGHT) {
        uint32_t *height = &sheet->height[id_index(notice->tail)];
        if (*height < notice->detail) *height = notice->detail;
        return true;
    }
    Link link = {.weight = notice->weight, .route.detail = notice->detail};
    if (!find_ref(sheet, notice->tail, &link.tail, error) ||
        !find_ref(sheet, notice->head, &link.head, error) ||
        !find_ref(sheet, notice->via, &link.route.via, error))
        return false;
    if (notice->kind == NOTICE_CORE_ARC) {
        if (link.head < stages_of_shard(sheet->stages, sheet->id)[sheet->stages->count - 1])
            sheet->flags[link.head] = BAG_IN_CORE;
        return VECTOR_PUSH(worksheet_core_links(sheet), error, link);
    }
    Links *links = &sheet->links[stage_of(sheet->stages, notice->tail)];
    return links->count < NO_INDEX ? VECTOR_PUSH(links, error, link) : refuse_shard_size(error);
}

/* What names another shard goes by mail even to this one, since look-ups are quicker in bulk. */
static bool send_notice(Worksheet *sheet, Mail *mail, BagId owner, const Notice *notice,
                        Error *error) {
    if (id_shard(notice->tail) == sheet->id && id_shard(notice->head) == sheet->id)
        return file_notice(sheet, notice, error);
    return mail_post(mail, id_shard(owner), notice, sizeof *notice, error);
}

static void turn_around(Notice *link) {
    BagId tail = link->tail;
    link->tail = link->head;
    link->head = tail;
    link->detail =
        link->via == NO_ID ? link->detail ^ TAG_REVERSED : link->detail >> 16 | link->detail << 16;
}

bool worksheet_send(Worksheet *sheet, Mail *mail, Notice link, bool in_core, Error *error) {
    const Stages *stages = sheet->stages;
    if (elimination_key(stages, link.tail) > elimination_key(stages, link.head)) turn_around(&link);
    if (!in_core && stage_of(stages, link.tail) + 1 < stages->count) {
        link.kind = NOTICE_LINK;
        return send_notice(sheet, mail, link.tail, &link, error);
    }
    link.kind = NOTICE_CORE_ARC;
    if (!send_notice(sheet, mail, link.head, &link, error)) return false;
    turn_around(&link);
    return send_notice(sheet, mail, link.head, &link, error);
}

bool send_height(Mail *mail, BagId parent, uint32_t height, Error *error) {
    Notice notice = {.tail = parent, .detail = height, .kind = NOTICE_HEIGHT};
    return mail_post(mail, id_shard(parent), &notice, sizeof notice, error);
}

/* Starts to load the slot of one notice's remote end, and the ids in the slots of an earlier one's.
 */
static void prefetch_remotes(const Worksheet *sheet, const Notice *later, const Notice *sooner) {
    const uint32_t *slots = sheet->remote_slots.items;
    BagId far = later->kind == NOTICE_CORE_ARC ? later->tail : later->head;
    BagId near = sooner->kind == NOTICE_CORE_ARC ? sooner->tail : sooner->head;
    __builtin_prefetch(&slots[first_slot(sheet, far)]);
    for (size_t at = first_slot(sheet, near), end = count_min(at + 2, sheet->remote_slots.count);
         at < end && slots[at] != NO_INDEX; at++)
        __builtin_prefetch(&sheet->remote.items[slots[at]]);
}

bool worksheet_receive(Worksheet *sheet, const Mail *mail, Error *error) {
    size_t count;
    const Notice *notices =
        mail_records(mail, sheet->id - mail->shards.first, sizeof *notices, &count);
    for (size_t at = 0; at < count; at++) {
        if (sheet->remote_slots.count && at + 2 * (size_t)LOOKAHEAD < count)
            prefetch_remotes(sheet, &notices[at + 2 * (size_t)LOOKAHEAD], &notices[at + LOOKAHEAD]);
        if (!file_notice(sheet, &notices[at], error)) return false;
    }
    return true;
}

bool worksheet_keep_lighter(Worksheet *sheet, Link *kept, const Link *rival, bool remember,
                            Error *error) {
    Link loser = *rival;
    if (rival->weight < kept->weight ||
        (rival->weight == kept->weight && rival->route.via == NO_INDEX)) {
        loser = *kept;
        *kept = *rival;
    }
    if (!remember || loser.route.via != NO_INDEX) return true;
    return VECTOR_PUSH(&sheet->displaced, error,
                       (DisplacedEdge){worksheet_id(sheet, loser.tail),
                                       worksheet_id(sheet, loser.head), loser.weight,
                                       loser.route.detail});
}
