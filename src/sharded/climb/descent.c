#include "src/sharded/climb/descent.h"

void descent_free(Descent *descent) {
    deallocate(descent->pending.items);
    deallocate(descent->subpieces.items);
    deallocate(descent->unions.items);
    *descent = (Descent){0};
}

static bool queue_piece(Descent *descent, const PendingPiece *piece, Error *error) {
    if (paths_own(descent->paths, piece->bag)) return VECTOR_PUSH(&descent->pending, error, *piece);
    return mail_post(descent->paths->context.mail, id_shard(piece->bag), piece, sizeof *piece,
                     error);
}

static bool queue_set_entry(Descent *descent, BagId id, uint32_t index, Error *error) {
    OpenBag bag;
    if (!paths_open_bag(descent->paths, id, &bag, error)) return false;
    SetEntry entry = sets_entry(bag.sets, index);
    PendingPiece piece = {.bag = entry.via, .leaf_count = entry.size + 1U, .leaves = {id}};
    for (uint32_t at = 0; at < entry.size; at++)
        piece.leaves[at + 1] = open_bag_head(&bag, entry.members[at]);
    return queue_piece(descent, &piece, error);
}

static bool follow_back_pointer(Descent *descent, uint32_t back_pointer, Error *error) {
    const Paths *paths = descent->paths;
    bool ok = true;
    for (const Origin *origin = &descent->ascent->origins.items[back_pointer];
         ok && origin->kind != ORIGIN_TERMINAL; origin++) {
        BagId bag = paths->bags.items[origin->path_bag].id;
        if (origin->kind == ORIGIN_ARC) {
            ok = unpack_arc(paths->context.unpacker, bag, origin->index, error);
        } else if (origin->kind == ORIGIN_SET) {
            ok = queue_set_entry(descent, bag, origin->index, error);
        } else {
            ok = queue_piece(descent, &(PendingPiece){.bag = bag, .back_pointer = origin->index},
                             error);
        }
    }
    return ok;
}

static bool list_subpieces(Descent *descent, const PendingPiece *piece, const OpenBag *bag,
                           Error *error) {
    const uint32_t not_a_leaf = 1U << SETS_MAX_ORDER, all = (1U << piece->leaf_count) - 1;
    uint32_t bit_at[SETS_MAX_WIDTH], leaf = 0;
    descent->subpieces.count = 0;
    for (uint32_t at = 0; at < bag->width; at++) {
        bool is_leaf = leaf < piece->leaf_count && open_bag_head(bag, at) == piece->leaves[leaf];
        bit_at[at] = is_leaf ? 1U << leaf++ : not_a_leaf;
        if (is_leaf &&
            !VECTOR_PUSH(&descent->subpieces, error, (Subpiece){bag->weight[at], bit_at[at], at}))
            return false;
    }
    for (uint32_t at = bag->set.first; at < bag->set.end; at++) {
        SetEntry entry = sets_entry(bag->sets, at);
        if (entry.size >= piece->leaf_count) break;
        Subpiece subpiece = {entry.cost, 0, at};
        for (uint32_t member = 0; member < entry.size; member++)
            subpiece.leaves |= bit_at[entry.members[member]];
        if (subpiece.leaves < all && !VECTOR_PUSH(&descent->subpieces, error, subpiece))
            return false;
    }
    return true;
}

/* The join that made the piece is not stored, but is quick to do again on its leaves alone. */
static void join_subpieces(Descent *descent, uint32_t all) {
    BestUnion *unions = descent->unions.items;
    unions[0] = (BestUnion){0};
    for (uint32_t leaves = 1; leaves <= all; leaves++) {
        unions[leaves] = (BestUnion){COST_INFINITE, 0};
        for (uint32_t at = 0; at < descent->subpieces.count; at++) {
            const Subpiece *subpiece = &descent->subpieces.items[at];
            if (subpiece->leaves & ~leaves) continue;
            Cost cost = subpiece->cost + unions[leaves & ~subpiece->leaves].cost;
            if (cost < unions[leaves].cost) unions[leaves] = (BestUnion){cost, at};
        }
    }
}

static bool split_piece(Descent *descent, const PendingPiece *piece, Error *error) {
    uint32_t leaves = (1U << piece->leaf_count) - 1;
    OpenBag bag;
    if (!paths_open_bag(descent->paths, piece->bag, &bag, error) ||
        !list_subpieces(descent, piece, &bag, error) ||
        !VECTOR_RESERVE(&descent->unions, leaves + 1, error))
        return false;
    join_subpieces(descent, leaves);
    if (descent->unions.items[leaves].cost == COST_INFINITE)
        return FAIL(error, ERROR_DAMAGED,
                    "the Steiner sets do not fit the bags; rebuild the index");
    bool ok = true;
    while (ok && leaves) {
        Subpiece subpiece = descent->subpieces.items[descent->unions.items[leaves].subpiece];
        leaves &= ~subpiece.leaves;
        ok = subpiece.leaves & (subpiece.leaves - 1)
                 ? queue_set_entry(descent, piece->bag, subpiece.index, error)
                 : unpack_arc(descent->paths->context.unpacker, piece->bag, subpiece.index, error);
    }
    return ok;
}

static bool expand_pending(Descent *descent, Error *error) {
    while (descent->pending.count) {
        const PendingPiece *top = &descent->pending.items[--descent->pending.count];
        if (top->leaf_count == 0) {
            if (!follow_back_pointer(descent, top->back_pointer, error)) return false;
            continue;
        }
        PendingPiece piece = *top;
        if (!split_piece(descent, &piece, error)) return false;
    }
    return true;
}

static bool expand_everywhere(Descent *descent, Error *error) {
    Mail *mail = descent->paths->context.mail;
    do {
        if (!expand_pending(descent, error) || !mail_deliver(mail, error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const PendingPiece *pieces = mail_records(mail, local, sizeof *pieces, &count);
            for (size_t at = 0; at < count; at++)
                if (!VECTOR_PUSH(&descent->pending, error, pieces[at])) return false;
        }
    } while (mail->delivered);
    return true;
}

bool descent_run(Descent *descent, const Ascent *ascent, Tree *tree, Error *error) {
    const Paths *paths = descent->paths = ascent->bounds->paths;
    descent->ascent = ascent;
    descent->pending.count = 0;
    PendingPiece whole = {.bag = paths->bags.items[ascent->best.path_bag].id,
                          .back_pointer = ascent->best.back_pointer};
    if ((paths_own(paths, whole.bag) && !queue_piece(descent, &whole, error)) ||
        !expand_everywhere(descent, error) || !unpack_finish(paths->context.unpacker, tree, error))
        return false;
    tree->root = whole.bag;
    tree->cost = tree->lower_bound = ascent->best.cost;
    return true;
}
