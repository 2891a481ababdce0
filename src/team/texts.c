#include "src/team/texts.h"

bool text_list_gather(TextList *list, Team *team, Error *error) {
    if (team->size == 1) return true;
    Buffer own = {0}, all = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < text_list_count(list); at++)
        ok = text_pack(&own, text_list_get(list, at), error);
    ok = ok && team_gather(team, own.items, own.count, &all, error);
    text_list_clear(list);
    for (const unsigned char *at = all.items; ok && all.count && at < all.items + all.count;)
        ok = text_list_add(list, text_unpack(&at), error);
    deallocate(own.items);
    deallocate(all.items);
    return ok;
}
