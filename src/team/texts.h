/* Lists of texts, across the ranks of a team. */
#ifndef STEIN_TEAM_TEXTS_H
#define STEIN_TEAM_TEXTS_H

#include "src/base/text_list.h"
#include "src/team/team.h"

/* Collective: replaces the list by those of all ranks, in rank order. */
bool text_list_gather(TextList *list, Team *team, Error *error);

#endif
