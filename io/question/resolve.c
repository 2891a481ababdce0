#include "io/question/resolve.h"

#include "src/base/sort.h"

enum { QUOTED_BYTES = 200 };

bool bags_contain(const BagIds *sorted, BagId bag) {
    size_t low = 0, high = sorted->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sorted->items[middle] == bag) return true;
        if (sorted->items[middle] < bag) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return false;
}

static bool look_up(Resolution *resolution, Names *names, WordKind kind, const TextList *words,
                    Error *error) {
    size_t count = text_list_count(words);
    if (count >= NO_INDEX) return FAIL(error, ERROR_LIMIT, "a query holds fewer than 2^32 names");
    if (!VECTOR_RESERVE(&resolution->words, count, error)) return false;
    for (size_t at = 0; at < count; at++)
        resolution->words.items[at] = text_list_get(words, at);
    return names_look_up(names, kind, resolution->words.items, count, &resolution->lookup, error);
}

/* `what` begins the message. */
static bool skip_or_refuse(Resolution *resolution, Names *names, WordKind kind, Text word,
                           const char *what, const ResolveOptions *options, Error *error) {
    uint32_t number = 0;
    if (options->skip_unknown) return dictionary_add(&resolution->unknown, word, &number, error);
    names_explain_unknown(names, kind, word, error);
    if (error->kind != ERROR_INPUT || kind != WORD_TERMINAL) return false;
    return FAIL(error, ERROR_INPUT, "%s: %s (--skip-unknown leaves it out)", what, error->message);
}

static bool resolve_avoided(Resolution *resolution, Names *names, const ResolveOptions *options,
                            Error *error) {
    Lookup *lookup = &resolution->lookup;
    BagIds *avoided = &resolution->avoided;
    avoided->count = 0;
    if (text_list_count(&resolution->question->avoided) == 0) return true;
    if (!look_up(resolution, names, WORD_TERMINAL, &resolution->question->avoided, error))
        return false;
    for (size_t at = 0; at < lookup->unknown.count; at++)
        if (!skip_or_refuse(resolution, names, WORD_TERMINAL, lookup->unknown.items[at].text,
                            "unknown vertex to avoid", options, error))
            return false;
    const BagId *found = lookup->members.items;
    sort_uint64(lookup->members.items, lookup->members.count);
    for (size_t at = 0; at < lookup->members.count; at++)
        if ((at == 0 || found[at] != found[at - 1]) && !VECTOR_PUSH(avoided, error, found[at]))
            return false;
    return true;
}

static bool resolve_words(Resolution *resolution, Names *names, const ResolveOptions *options,
                          Error *error) {
    const Question *question = resolution->question;
    WordKind kind = !question->search     ? WORD_TERMINAL
                    : options->best_match ? WORD_BEST_KEYWORD
                                          : WORD_KEYWORD;
    if (!look_up(resolution, names, kind, &question->words, error)) return false;
    const QuestionGroup *group = question->groups.items;
    for (size_t at = 0; at < resolution->lookup.unknown.count; at++) {
        UnknownWord unknown = resolution->lookup.unknown.items[at];
        while (group->end <= unknown.word)
            group++;
        if (!group->may_be_header &&
            !skip_or_refuse(resolution, names, kind, unknown.text,
                            group->has_prize ? "unknown vertex with a prize" : "unknown terminal",
                            options, error))
            return false;
    }
    return true;
}

/* Whether a group of the question gets this role, if it has members that are not avoided. */
static bool has_role(const QuestionGroup *group, GroupRole role) {
    if (!group->has_prize) return role == ROLE_REQUIRED;
    if (group->prize.size.digits == 0) return role == ROLE_NEUTRAL;
    if (group->prize.negative) return role == ROLE_COSTLY;
    return role == ROLE_PRIZED || role == ROLE_OUT_OF_REACH;
}

static bool refuse_avoided(const Question *question, size_t group, size_t members, Error *error) {
    Text word = text_list_get(&question->words, question_first_word(question, group));
    int length = (int)count_min(word.length, QUOTED_BYTES);
    if (members == 1 && !question->search)
        return FAIL(error, ERROR_INPUT,
                    "the terminal \"%.*s\" is avoided; leave it out, or do not avoid it", length,
                    word.bytes);
    return FAIL(error, ERROR_INPUT, "every %s \"%.*s\" is avoided; leave it out, or avoid less",
                question->search ? "match of" : "vertex of the terminal", length, word.bytes);
}

static bool add_group(Resolution *resolution, size_t group, GroupRole role, Error *error) {
    const Question *question = resolution->question;
    const Lookup *lookup = &resolution->lookup;
    BagIds *members = &resolution->members;
    GroupOrigin origin = {.group = group};
    size_t before = members->count, known = 0;
    for (size_t word = question_first_word(question, group);
         word < question->groups.items[group].end; word++) {
        WordMeaning meaning = lookup->meanings.items[word];
        const BagId *found = lookup->members.items;
        if (!VECTOR_RESERVE(members, members->count + meaning.count, error)) return false;
        for (size_t at = meaning.first; at < meaning.first + meaning.count; at++)
            if (!bags_contain(&resolution->avoided, found[at]))
                members->items[members->count++] = found[at];
        known += meaning.count;
        origin.by_label |= meaning.by_label;
    }
    bool is_empty = members->count == before;
    if (known && is_empty && role == ROLE_REQUIRED)
        return refuse_avoided(question, group, known, error);
    if (known && is_empty == (role == ROLE_OUT_OF_REACH))
        return VECTOR_PUSH(&resolution->origins, error, origin) &&
               VECTOR_PUSH(&resolution->first, error, members->count);
    members->count = before;
    return true;
}

bool resolve_question(Resolution *resolution, const Question *question, Names *names,
                      const ResolveOptions *options, Error *error) {
    resolution->question = question;
    resolution->origins.count = resolution->first.count = resolution->members.count = 0;
    if (resolution->unknown.slots) dictionary_free(&resolution->unknown);
    if (question->groups.count == 0 && !question->has_prizes)
        return FAIL(error, ERROR_INPUT, "no %s is given",
                    question->search ? "keyword" : "terminal");
    if (!resolve_avoided(resolution, names, options, error) ||
        !resolve_words(resolution, names, options, error) ||
        !VECTOR_PUSH(&resolution->first, error, 0))
        return false;
    for (GroupRole role = 0; role < ROLE_COUNT; role++) {
        for (size_t group = 0; group < question->groups.count; group++)
            if (has_role(&question->groups.items[group], role) &&
                !add_group(resolution, group, role, error))
                return false;
        resolution->role_first[role + 1] = (uint32_t)resolution->origins.count;
    }
    return true;
}

bool add_group_text(const Resolution *resolution, uint32_t group, TextList *list, Error *error) {
    const Question *question = resolution->question;
    size_t origin = resolution->origins.items[group].group;
    size_t first = question_first_word(question, origin);
    for (size_t at = first; at < question->groups.items[origin].end; at++) {
        Text word = text_list_get(&question->words, at);
        if (!buffer_append(&list->bytes, ",", at > first, error) ||
            !buffer_append(&list->bytes, word.bytes, word.length, error))
            return false;
    }
    return text_list_close(list, error);
}

void resolution_free(Resolution *resolution) {
    VECTOR_FREE(&resolution->origins);
    VECTOR_FREE(&resolution->first);
    VECTOR_FREE(&resolution->members);
    VECTOR_FREE(&resolution->avoided);
    VECTOR_FREE(&resolution->words);
    dictionary_free(&resolution->unknown);
    lookup_free(&resolution->lookup);
}
