#include "src/index/inspect/vertex_numbers.h"

enum {
    NAMES_AT_ONCE = 1 << 14,
    /* A gap costs a bag, so names are kept only while they stay below these. */
    NUMBERS_PER_VERTEX = 4,
    SPARE_NUMBERS = 1000,
};

typedef struct {
    VertexNumbers *numbering;
    uint64_t limit;
    uint8_t *is_taken; /* on the last rank: a bit for each number up to the limit */
} NameReader;

/* Goes on only while `*is_wanted`. */
static bool visit_names(const VertexNumbers *numbering, NameVisitor visit, void *context,
                        const bool *is_wanted, Error *error) {
    TextList list = {0};
    BagId *bags = NULL;
    bool ok = ALLOCATE(bags, NAMES_AT_ONCE, error);
    for (uint32_t shard = 0; ok && shard < numbering->index->range.total; shard++) {
        uint64_t end = numbering->shard_first[shard + 1] - numbering->shard_first[shard];
        for (uint64_t first = 0; ok && *is_wanted && first < end; first += NAMES_AT_ONCE) {
            size_t count = count_min(end - first, NAMES_AT_ONCE);
            for (size_t at = 0; at < count; at++)
                bags[at] = id_make(shard, (uint32_t)(first + at));
            ok = names_of_vertices(numbering->names, bags, count, &list, NULL, error);
            for (size_t at = 0; ok && at < count; at++)
                ok = visit(context, bags[at], text_list_get(&list, at), error);
        }
    }
    deallocate(bags);
    text_list_free(&list);
    return ok;
}

bool vertex_numbers_visit_names(const VertexNumbers *numbering, NameVisitor visit, void *context,
                                Error *error) {
    return visit_names(numbering, visit, context, &(bool){true}, error);
}

/* 0 unless the name is the plain spelling of a number from 1 to `limit`. */
static uint64_t number_in(Text name, uint64_t limit) {
    uint64_t number = 0;
    for (size_t at = 0; at < name.length; at++) {
        if (name.bytes[at] < '0' || name.bytes[at] > '9') return 0;
        number = 10 * number + (uint64_t)(name.bytes[at] - '0');
        if (number == 0 || number > limit) return 0;
    }
    return number;
}

static bool read_name(void *context, BagId bag, Text name, Error *error) {
    NameReader *reader = context;
    VertexNumbers *numbering = reader->numbering;
    uint64_t number = number_in(name, reader->limit);
    numbering->keeps_names &= number != 0;
    numbering->highest = count_max(numbering->highest, number);
    if (reader->is_taken) reader->is_taken[number / 8] |= (uint8_t)(1 << number % 8);
    if (range_has_shard(numbering->index->range, id_shard(bag)))
        return VECTOR_PUSH(&numbering->own, error, number);
    uint32_t place = id_map_get(&numbering->remote_place, bag);
    if (place != NO_INDEX) numbering->remote.items[place] = number;
    return true;
}

static bool read_names(VertexNumbers *numbering, bool is_last_rank, Error *error) {
    uint64_t count = numbering->shard_first[numbering->index->range.total];
    NameReader reader = {numbering, NUMBERS_PER_VERTEX * count + SPARE_NUMBERS, NULL};
    numbering->keeps_names = true;
    bool ok = (!is_last_rank || ALLOCATE_ZEROED(reader.is_taken, reader.limit / 8 + 1, error)) &&
              visit_names(numbering, read_name, &reader, &numbering->keeps_names, error);
    if (!numbering->keeps_names) numbering->highest = count;
    if (is_last_rank && numbering->keeps_names)
        for (uint64_t number = 1; ok && number < numbering->highest; number++)
            if (!(reader.is_taken[number / 8] >> number % 8 & 1))
                ok = VECTOR_PUSH(&numbering->gaps, error, number);
    deallocate(reader.is_taken);
    return ok;
}

static bool open_shard(VertexNumbers *numbering, uint32_t local, Error *error) {
    Bags *bags = &numbering->bags[local];
    if (!bags_view(bags, &numbering->index->shards[local], error) ||
        !GUARD(bags->guard, bags->remote, bags->remote_count, error))
        return false;
    for (uint32_t bag = 0; bag < bags->count; bag++)
        if (!bags_check(bags, bag, error)) return false;
    numbering->shard_first[bags->shard + 1] = bags->count;
    for (uint64_t at = 0; at < bags->remote_count; at++) {
        if (range_has_shard(numbering->index->range, id_shard(bags->remote[at]))) continue;
        uint32_t place;
        if (!id_map_number(&numbering->remote_place, bags->remote[at], &place, error)) return false;
        if (place < numbering->remote.count) continue;
        if (!VECTOR_PUSH(&numbering->remote, error, 0)) return false;
    }
    return true;
}

bool vertex_numbers_create(VertexNumbers *numbering, const Index *index, Team *team, Error *error) {
    size_t total = index->range.total;
    *numbering = (VertexNumbers){.index = index, .names = names_open(index, team, error)};
    bool ok = numbering->names && ALLOCATE(numbering->bags, index->range.count, error) &&
              ALLOCATE_ZEROED(numbering->shard_first, total + 1, error);
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = open_shard(numbering, local, error);
    if (!ok || !team_sum(team, numbering->shard_first, total + 1, error)) return false;
    for (size_t shard = 0; shard < total; shard++)
        numbering->shard_first[shard + 1] += numbering->shard_first[shard];
    return read_names(numbering, team->rank == team->size - 1, error);
}

void vertex_numbers_free(VertexNumbers *numbering) {
    if (numbering->names) names_close(numbering->names);
    deallocate(numbering->bags);
    deallocate(numbering->shard_first);
    deallocate(numbering->gaps.items);
    deallocate(numbering->own.items);
    deallocate(numbering->remote.items);
    id_map_free(&numbering->remote_place);
    *numbering = (VertexNumbers){0};
}

uint64_t vertex_number(const VertexNumbers *numbering, BagId bag) {
    ShardRange range = numbering->index->range;
    uint64_t position = numbering->shard_first[id_shard(bag)] + id_index(bag);
    if (!numbering->keeps_names) return position + 1;
    return range_has_shard(range, id_shard(bag))
               ? numbering->own.items[position - numbering->shard_first[range.first]]
               : numbering->remote.items[id_map_get(&numbering->remote_place, bag)];
}
