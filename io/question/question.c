#include "io/question/question.h"

#include "io/read/encoding.h"
#include "src/team/texts.h"

void question_reset(Question *question, bool search) {
    question->search = search;
    question->has_prizes = question->maximum_weight = false;
    text_list_clear(&question->words);
    text_list_clear(&question->avoided);
    question->groups.count = 0;
}

bool question_add_text(Question *question, TextList *list, const char *text, Error *error) {
    uint64_t repaired = 0;
    question->scratch.count = 0;
    return buffer_append(&question->scratch, text, strlen(text), error) &&
           repair_utf8(&question->scratch, &repaired, error) &&
           text_list_add(list, text_in(&question->scratch), error);
}

bool question_close_group(Question *question, const Prize *prize, Error *error) {
    QuestionGroup group = {.end = text_list_count(&question->words), .has_prize = prize != NULL};
    if (group.end == question_first_word(question, question->groups.count))
        return FAIL(error, ERROR_INPUT, "group %zu is empty; give it a member",
                    question->groups.count + 1);
    if (prize) group.prize = *prize;
    return VECTOR_PUSH(&question->groups, error, group);
}

static bool add_single_words(Question *question, const TextList *words, const Prize *prizes,
                             Error *error) {
    for (size_t at = 0; at < text_list_count(words); at++)
        if (!text_list_add(&question->words, text_list_get(words, at), error) ||
            !question_close_group(question, prizes ? &prizes[at] : NULL, error))
            return false;
    return true;
}

bool question_add_terminals(Question *question, const TextList *words, Error *error) {
    return add_single_words(question, words, NULL, error);
}

bool question_add_prizes(Question *question, const PrizeTable *table, Error *error) {
    question->has_prizes = true;
    return add_single_words(question, &table->names, table->prizes.items, error);
}

static bool add_texts(TextList *list, const TextList *more, size_t first, size_t end,
                      Error *error) {
    for (size_t at = first; at < end; at++)
        if (!text_list_add(list, text_list_get(more, at), error)) return false;
    return true;
}

bool question_add_common(Question *question, const Question *common, Error *error) {
    for (size_t at = 0; at < common->groups.count; at++) {
        QuestionGroup group = common->groups.items[at];
        if (group.has_prize && question->has_prizes) continue;
        if (!add_texts(&question->words, &common->words, question_first_word(common, at), group.end,
                       error))
            return false;
        group.end = text_list_count(&question->words);
        if (!VECTOR_PUSH(&question->groups, error, group)) return false;
    }
    question->has_prizes |= common->has_prizes;
    return add_texts(&question->avoided, &common->avoided, 0, text_list_count(&common->avoided),
                     error);
}

bool question_broadcast(Question *question, Team *team, Error *error) {
    Buffer *groups = &question->scratch;
    uint64_t has_prizes = question->has_prizes;
    if (!team_max(team, &has_prizes, 1, error) ||
        !text_list_gather(&question->words, team, error) ||
        !text_list_gather(&question->avoided, team, error) ||
        !team_gather(team, question->groups.items, question->groups.count * sizeof(QuestionGroup),
                     groups, error) ||
        !VECTOR_RESERVE(&question->groups, groups->count / sizeof(QuestionGroup), error))
        return false;
    question->has_prizes = has_prizes;
    question->groups.count = groups->count / sizeof(QuestionGroup);
    if (groups->count) memcpy(question->groups.items, groups->items, groups->count);
    return true;
}

void question_free(Question *question) {
    text_list_free(&question->words);
    text_list_free(&question->avoided);
    VECTOR_FREE(&question->groups);
    VECTOR_FREE(&question->scratch);
}
