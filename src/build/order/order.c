#include "src/build/order/order.h"
#include "src/base/ledger.h"
#include "src/build/order/metis_calls.h"
#include "src/build/order/ordering.h"

/* Past this, gathering would make one rank far larger than the others, whatever its memory. */
enum { GATHER_CEILING = 1 << 26 };

/* A peeled graph has at least three arcs a vertex. A third of the room is left for the messages. */
static bool limit_gathering(Ordering *ordering, const OrderOptions *options, Error *error) {
    uint64_t limit = options->memory_limit ? options->memory_limit : UINT64_MAX;
    uint64_t room = limit - count_min(ledger_held(), limit);
    if (!team_min(ordering->team, &room, 1, error)) return false;
    uint64_t arcs = options->gather_limit;
    if (arcs == 0) arcs = room / 3 * 2 / metis_bytes(1, 3) * 3;
    ordering->gather_limit = count_min(arcs, GATHER_CEILING);
    return true;
}

static bool open_ordering(Ordering *ordering, Error *error) {
    ShardRange shards = ordering->shards;
    if (shards.total > PLACE_SHARD_LIMIT)
        return FAIL(error, ERROR_LIMIT, "an index has at most %d shards; use fewer",
                    PLACE_SHARD_LIMIT);
    ordering->hierarchy = hierarchy_for(shards.total);
    return mail_open(&ordering->mail, ordering->team, shards.total, error) &&
           ALLOCATE_ZEROED(ordering->graphs, shards.count, error) &&
           ALLOCATE_ZEROED(ordering->homes, shards.count, error);
}

static void close_ordering(Ordering *ordering) {
    for (uint32_t local = 0; ordering->homes && local < ordering->shards.count; local++) {
        HomeVertices *home = &ordering->homes[local];
        shard_graph_free(&ordering->graphs[local]);
        deallocate(home->place);
        deallocate(home->region);
        deallocate(home->parent);
        VECTOR_FREE(&home->peeled);
        VECTOR_FREE(&home->turn_end);
    }
    deallocate(ordering->graphs);
    deallocate(ordering->homes);
    mail_close(&ordering->mail);
}

static bool place_remainder(Ordering *ordering, Error *error) {
    bool any_narrow = false;
    return (ordering_only_peels(ordering) || ordering_find_narrow(ordering, &any_narrow, error)) &&
           (!any_narrow || ordering_dissect(ordering, error)) &&
           ordering_place_core(ordering, error);
}

bool order_vertices(Index *index, Team *team, const OrderOptions *options, Error *error) {
    Ordering ordering = {.team = team,
                         .shards = index->range,
                         .max_width = options->max_width,
                         .reporter = options->reporter};
    bool ok = open_ordering(&ordering, error) && ordering_load(&ordering, index, error) &&
              ordering_peel(&ordering, error) && limit_gathering(&ordering, options, error) &&
              place_remainder(&ordering, error) && ordering_place_peeled(&ordering, error) &&
              ordering_number(&ordering, index, error);
    close_ordering(&ordering);
    return ok;
}
