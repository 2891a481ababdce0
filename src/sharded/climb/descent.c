#include "src/sharded/climb/descent.h"

void descent_free(Descent *descent) {
    deallocate(descent->pending.items);
    deallocate(descent->limbs.items);
    deallocate(descent->covers.items);
    *descent = (Descent){0};
}

static bool queue_branch(Descent *descent, const Branch *branch, Error *error) {
    if (paths_own(descent->paths, branch->bag))
        return VECTOR_PUSH(&descent->pending, error, *branch);
    return mail_post(descent->paths->context.mail, id_shard(branch->bag), branch, sizeof *branch,
                     error);
}

static bool queue_set_entry(Descent *descent, BagId id, uint32_t index, Error *error) {
    OpenBag bag;
    if (!paths_open_bag(descent->paths, id, &bag, error)) return false;
    SetEntry entry = sets_entry(bag.sets, index);
    Branch branch = {.bag = entry.via, .leaf_count = entry.size + 1U, .leaves = {id}};
    for (uint32_t at = 0; at < entry.size; at++)
        branch.leaves[at + 1] = open_bag_head(&bag, entry.members[at]);
    return queue_branch(descent, &branch, error);
}

static bool follow_recipe(Descent *descent, uint32_t recipe, Error *error) {
    const Paths *paths = descent->paths;
    bool ok = true;
    for (const Origin *origin = &descent->ascent->recipes.items[recipe];
         ok && origin->kind != ORIGIN_TERMINAL; origin++) {
        BagId bag = paths->stops.items[origin->stop].id;
        if (origin->kind == ORIGIN_ARC) {
            ok = unpack_arc(paths->context.unpacker, bag, origin->index, error);
        } else if (origin->kind == ORIGIN_SET) {
            ok = queue_set_entry(descent, bag, origin->index, error);
        } else {
            ok = queue_branch(descent, &(Branch){.bag = bag, .recipe = origin->index}, error);
        }
    }
    return ok;
}

static bool list_limbs(Descent *descent, const Branch *branch, const OpenBag *bag, Error *error) {
    const uint32_t stranger = 1U << SETS_MAX_ORDER, all = (1U << branch->leaf_count) - 1;
    uint32_t bit_at[SETS_MAX_WIDTH], leaf = 0;
    descent->limbs.count = 0;
    for (uint32_t at = 0; at < bag->width; at++) {
        bool is_leaf = leaf < branch->leaf_count && open_bag_head(bag, at) == branch->leaves[leaf];
        bit_at[at] = is_leaf ? 1U << leaf++ : stranger;
        if (is_leaf &&
            !VECTOR_PUSH(&descent->limbs, error, (Limb){bag->weight[at], bit_at[at], at}))
            return false;
    }
    for (uint32_t at = bag->set.first; at < bag->set.end; at++) {
        SetEntry entry = sets_entry(bag->sets, at);
        if (entry.size >= branch->leaf_count) break;
        Limb limb = {entry.cost, 0, at};
        for (uint32_t member = 0; member < entry.size; member++)
            limb.leaves |= bit_at[entry.members[member]];
        if (limb.leaves < all && !VECTOR_PUSH(&descent->limbs, error, limb)) return false;
    }
    return true;
}

/* The join that made the piece is not stored, but is quick to do again on its leaves alone. */
static void cover_leaves(Descent *descent, uint32_t all) {
    Cover *covers = descent->covers.items;
    covers[0] = (Cover){0};
    for (uint32_t leaves = 1; leaves <= all; leaves++) {
        covers[leaves] = (Cover){COST_INFINITE, 0};
        for (uint32_t at = 0; at < descent->limbs.count; at++) {
            const Limb *limb = &descent->limbs.items[at];
            if (limb->leaves & ~leaves) continue;
            Cost cost = limb->cost + covers[leaves & ~limb->leaves].cost;
            if (cost < covers[leaves].cost) covers[leaves] = (Cover){cost, at};
        }
    }
}

static bool split_branch(Descent *descent, const Branch *branch, Error *error) {
    uint32_t leaves = (1U << branch->leaf_count) - 1;
    OpenBag bag;
    if (!paths_open_bag(descent->paths, branch->bag, &bag, error) ||
        !list_limbs(descent, branch, &bag, error) ||
        !VECTOR_RESERVE(&descent->covers, leaves + 1, error))
        return false;
    cover_leaves(descent, leaves);
    if (descent->covers.items[leaves].cost == COST_INFINITE)
        return FAIL(error, ERROR_DAMAGED,
                    "the Steiner sets do not fit the bags; rebuild the index");
    bool ok = true;
    while (ok && leaves) {
        Limb limb = descent->limbs.items[descent->covers.items[leaves].limb];
        leaves &= ~limb.leaves;
        ok = limb.leaves & (limb.leaves - 1)
                 ? queue_set_entry(descent, branch->bag, limb.index, error)
                 : unpack_arc(descent->paths->context.unpacker, branch->bag, limb.index, error);
    }
    return ok;
}

static bool expand_pending(Descent *descent, Error *error) {
    while (descent->pending.count) {
        const Branch *top = &descent->pending.items[--descent->pending.count];
        if (top->leaf_count == 0) {
            if (!follow_recipe(descent, top->recipe, error)) return false;
            continue;
        }
        Branch branch = *top;
        if (!split_branch(descent, &branch, error)) return false;
    }
    return true;
}

static bool expand_everywhere(Descent *descent, Error *error) {
    Mail *mail = descent->paths->context.mail;
    do {
        if (!expand_pending(descent, error) || !mail_deliver(mail, error)) return false;
        for (uint32_t local = 0; local < mail->shards.count; local++) {
            size_t count;
            const Branch *branches = mail_records(mail, local, sizeof *branches, &count);
            for (size_t at = 0; at < count; at++)
                if (!VECTOR_PUSH(&descent->pending, error, branches[at])) return false;
        }
    } while (mail->delivered);
    return true;
}

bool descent_run(Descent *descent, const Ascent *ascent, Tree *tree, Error *error) {
    const Paths *paths = descent->paths = ascent->bounds->paths;
    descent->ascent = ascent;
    descent->pending.count = 0;
    Branch whole = {.bag = paths->stops.items[ascent->summit.stop].id,
                    .recipe = ascent->summit.recipe};
    if ((paths_own(paths, whole.bag) && !queue_branch(descent, &whole, error)) ||
        !expand_everywhere(descent, error) || !unpack_finish(paths->context.unpacker, tree, error))
        return false;
    tree->root = whole.bag;
    tree->cost = tree->lower_bound = ascent->summit.cost;
    return true;
}
