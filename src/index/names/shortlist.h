/* Edit distances, and a list that keeps the best few of any number of scored texts. */
#ifndef STEIN_NAMES_SHORTLIST_H
#define STEIN_NAMES_SHORTLIST_H

#include "src/base/text_list.h"
#include "src/team/team.h"

enum { TOO_FAR = 3 };

/* How many bytes must be added, dropped, changed or swapped; TOO_FAR if that is more than one for
 * a `wanted` of up to five bytes, or more than two for a longer one. */
unsigned spelling_distance(Text wanted, Text text);

/* Empty when zeroed, but for `limit`. The result does not depend on the order of the offers. */
typedef struct {
    size_t limit;
    TextList entries; /* each behind its score, so that they sort by it */
} Shortlist;

/* A lower score is better. */
bool shortlist_offer(Shortlist *list, uint32_t score, Text text, Error *error);
/* Collective: leaves the best of all ranks' offers, best first. */
bool shortlist_settle(Shortlist *list, Team *team, Error *error);

static inline size_t shortlist_count(const Shortlist *list) {
    return text_list_count(&list->entries);
}

Text shortlist_text(const Shortlist *list, size_t at);
uint32_t shortlist_score(const Shortlist *list, size_t at);

#endif
