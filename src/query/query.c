#include "src/query/query.h"

void answer_free(Answer *answer) {
    deallocate(answer->tree.edges.items);
    for (size_t at = 0; at < answer->runners_up.count; at++)
        deallocate(answer->runners_up.items[at].edges.items);
    deallocate(answer->runners_up.items);
    deallocate(answer->sides.items);
    *answer = (Answer){0};
}
