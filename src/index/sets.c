#include "src/index/sets.h"

static bool view_packed(Packed *packed, const Shard *shard, const char *name, Error *error) {
    const Array *array = shard_find(shard, name);
    packed->width = array ? array->width * array->columns : 1;
    packed->data = shard_view(shard, name, packed->width, NULL, error);
    return packed->data != NULL;
}

bool sets_view(Sets *sets, const Shard *shard, const Facts *facts, Error *error) {
    *sets = (Sets){.common_order = 2};
    if (sets_are_deferred(facts)) return true;
    const Array *orders = shard_find(shard, ARRAY_SETS_ORDER);
    sets->guard = orders && orders->mapped ? shard->guard : NULL;
    sets->common_order = (uint8_t)facts_number(facts, FACT_SETS_ORDER);
    uint64_t bag_count = 0;
    bool ok = SHARD_VIEW(shard, ARRAY_SETS_ORDER, sets->order, &bag_count, error) &&
              SHARD_VIEW(shard, ARRAY_SETS_SPARE, sets->spare, NULL, error) &&
              SHARD_VIEW(shard, ARRAY_SETS_FIRST, sets->first, NULL, error) &&
              view_packed(&sets->members, shard, ARRAY_SETS_MEMBERS, error) &&
              view_packed(&sets->cost, shard, ARRAY_SETS_COST, error) &&
              view_packed(&sets->via_shard, shard, ARRAY_SETS_VIA_SHARD, error) &&
              view_packed(&sets->via_index, shard, ARRAY_SETS_VIA_INDEX, error);
    if (bag_count == 0) sets->order = NULL;
    return ok;
}

static bool guard_entries(Guard *guard, Packed array, const BagSet *set, Error *error) {
    return guard_check(guard, packed_address(array, set->first),
                       (size_t)(set->end - set->first) * array.width, error);
}

bool sets_of_bag(const Sets *sets, const Bags *bags, uint32_t bag, BagSet *set, Error *error) {
    *set = (BagSet){.order = sets->common_order};
    if (!sets->order) return true;
    Guard *guard = sets->guard;
    if (!GUARD(guard, sets->order + bag, 1, error) || !GUARD(guard, sets->first + bag, 2, error))
        return false;
    *set = (BagSet){sets->order[bag], sets->first[bag], sets->first[bag + 1],
                    sets->spare + bags->first_arc[bag]};
    return guard_is_done(guard) || (GUARD(guard, set->spare, bags_arc_count(bags, bag), error) &&
                                    guard_entries(guard, sets->members, set, error) &&
                                    guard_entries(guard, sets->cost, set, error) &&
                                    guard_entries(guard, sets->via_shard, set, error) &&
                                    guard_entries(guard, sets->via_index, set, error));
}

SetEntry sets_entry(const Sets *sets, uint32_t entry) {
    SetEntry result = {.cost = packed_at(sets->cost, entry),
                       .via = id_make((uint32_t)packed_at(sets->via_shard, entry),
                                      (uint32_t)packed_at(sets->via_index, entry))};
    const uint8_t *row = packed_address(sets->members, entry);
    for (; result.size < sets->members.width && result.size < sizeof result.members &&
           row[result.size] != SETS_NO_MEMBER;
         result.size++)
        result.members[result.size] = row[result.size];
    return result;
}
