/* A query as a user put it, before any name is looked up. */
#ifndef STEIN_QUESTION_QUESTION_H
#define STEIN_QUESTION_QUESTION_H

#include "src/build/ingest/given_problem.h"
#include "src/team/team.h"

/* A terminal, group or keyword, which the tree must touch unless it has a prize. */
typedef struct {
    size_t end; /* of its words, which begin where those of the group before end */
    Prize prize;
    bool has_prize;
    bool may_be_header; /* of a list: it is left out unless it names a vertex */
} QuestionGroup;

/* Reusable; empty when zeroed. */
typedef struct {
    bool search;         /* the words are keywords, one a group */
    bool has_prizes;     /* also if their table is empty */
    bool maximum_weight; /* the prizes are the weights of a maximum-weight subgraph problem */
    TextList words;
    VECTOR(QuestionGroup) groups;
    TextList avoided; /* written as terminals are */
    Buffer scratch;
} Question;

static inline size_t question_first_word(const Question *question, size_t group) {
    return group ? question->groups.items[group - 1].end : 0;
}

/* Starts again, with no group. */
void question_reset(Question *question, bool search);

/* Adds to `words` or `avoided`. Bytes that are not UTF-8 count as Windows-1252, as in a graph. */
bool question_add_text(Question *question, TextList *list, const char *text, Error *error);
/* Makes a group of the words that were added since the last one. `prize` may be NULL. */
bool question_close_group(Question *question, const Prize *prize, Error *error);

/* Each adds a group for each word, which is UTF-8 already. */
bool question_add_terminals(Question *question, const TextList *words, Error *error);
bool question_add_prizes(Question *question, const PrizeTable *table, Error *error);

/* Adds what `common` asks, but for its prizes if the question has its own. */
bool question_add_common(Question *question, const Question *common, Error *error);

/* Collective: gives all ranks the question of rank 0. Theirs must be empty. */
bool question_broadcast(Question *question, Team *team, Error *error);

void question_free(Question *question);

#endif
