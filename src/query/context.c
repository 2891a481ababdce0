#include "src/query/context.h"

#include "src/index/sets.h"
#include "src/index/skeleton.h"

static IndexSizes sizes_of(const Facts *facts) {
    return (IndexSizes){.edges = (double)facts_number(facts, FACT_EDGES),
                        .core_vertices = (double)facts_number(facts, FACT_CORE_VERTICES),
                        .core_edges = (double)facts_number(facts, FACT_CORE_EDGES),
                        .skeleton_nodes = (double)facts_number(facts, FACT_SKELETON_NODES),
                        .skeleton_arcs = (double)facts_number(facts, FACT_SKELETON_ARCS),
                        .set_order = facts_number(facts, FACT_SETS_ORDER)};
}

static bool view_bags(QueryContext *context, Error *error) {
    const Index *index = context->index;
    Bags *bags = NULL;
    bool ok = ALLOCATE(bags, index->range.count, error);
    context->bags = bags;
    for (uint32_t local = 0; ok && local < index->range.count; local++)
        ok = bags_view(&bags[local], &index->shards[local], error);
    return ok;
}

QueryContext *context_create(const Index *index, Team *team, Error *error) {
    QueryContext *context = NULL;
    if (!ALLOCATE(context, 1, error)) return NULL;
    *context = (QueryContext){.index = index, .sizes = sizes_of(&index->facts), .team = team};
    if (ALLOCATE_ZEROED(context->mail, 1, error) && ALLOCATE_ZEROED(context->unpacker, 1, error) &&
        mail_open(context->mail, team, index->range.total, error) && view_bags(context, error) &&
        unpacker_open(context->unpacker, context->mail, context->bags, error))
        return context;
    context_destroy(context);
    return NULL;
}

void context_destroy(QueryContext *context) {
    if (!context) return;
    if (context->unpacker) unpacker_close(context->unpacker);
    if (context->mail) mail_close(context->mail);
    deallocate(context->unpacker);
    deallocate(context->mail);
    deallocate((void *)context->bags);
    deallocate(context);
}

void context_clear(QueryContext *context) {
    mail_clear(context->mail);
    unpacker_clear(context->unpacker);
}
