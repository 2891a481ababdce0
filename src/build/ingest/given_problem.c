#include "src/build/ingest/given_problem.h"

#include "src/team/texts.h"

bool prize_table_add(PrizeTable *table, Text name, Prize prize, Error *error) {
    return text_list_add(&table->names, name, error) && VECTOR_PUSH(&table->prizes, error, prize);
}

void prize_table_free(PrizeTable *table) {
    text_list_free(&table->names);
    VECTOR_FREE(&table->prizes);
}

bool prize_table_gather(PrizeTable *table, Team *team, Error *error) {
    Buffer all = {0};
    bool ok =
        text_list_gather(&table->names, team, error) &&
        team_gather(team, table->prizes.items, table->prizes.count * sizeof(Prize), &all, error) &&
        VECTOR_RESERVE(&table->prizes, all.count / sizeof(Prize), error);
    if (ok && all.count > 0) memcpy(table->prizes.items, all.items, all.count);
    if (ok) table->prizes.count = all.count / sizeof(Prize);
    deallocate(all.items);
    return ok;
}

bool given_problem_gather(GivenProblem *given, Team *team, Error *error) {
    uint64_t maximum_weight = given->maximum_weight;
    bool ok = text_list_gather(&given->terminals, team, error) &&
              text_list_gather(&given->order, team, error) &&
              prize_table_gather(&given->prizes, team, error) &&
              team_max(team, &maximum_weight, 1, error);
    given->has_prizes = given->prizes.prizes.count > 0;
    given->maximum_weight = maximum_weight;
    return ok;
}

void given_problem_free(GivenProblem *given) {
    text_list_free(&given->terminals);
    text_list_free(&given->order);
    prize_table_free(&given->prizes);
}
