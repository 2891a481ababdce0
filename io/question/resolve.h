/* From the words of a question to groups of vertices. Unknown words are refused or skipped, and
 * avoided vertices leave their groups. Beyond the look-ups, that takes O(m log a) time for m
 * members and a avoided vertices. */
#ifndef STEIN_QUESTION_RESOLVE_H
#define STEIN_QUESTION_RESOLVE_H

#include "io/question/question.h"
#include "src/index/groups.h"
#include "src/index/names/dictionary.h"
#include "src/index/names/names.h"

typedef struct {
    bool skip_unknown;
    bool best_match; /* a keyword stands only for its closest matches */
} ResolveOptions;

/* The groups of a Resolution come in this order, and within a role in that of the question. */
typedef enum {
    ROLE_REQUIRED,
    ROLE_PRIZED,       /* a positive prize */
    ROLE_OUT_OF_REACH, /* a positive prize, all of whose members are avoided */
    ROLE_COSTLY,       /* a negative prize, which each member costs */
    ROLE_NEUTRAL,      /* a prize of 0 */
    ROLE_COUNT,
} GroupRole;

typedef struct {
    size_t group; /* in the question */
    bool by_label;
} GroupOrigin;

/* Reusable; empty when zeroed. */
typedef struct {
    const Question *question;
    uint32_t role_first[ROLE_COUNT + 1]; /* where the groups of each role begin */
    VECTOR(GroupOrigin) origins;         /* by group */
    VECTOR(size_t) first;                /* [groups + 1] */
    BagIds members;
    BagIds avoided;     /* ascending */
    Dictionary unknown; /* the words that were skipped */

    VECTOR(Text) words;
    Lookup lookup;
} Resolution;

/* Collective. The resolution borrows the question. */
bool resolve_question(Resolution *resolution, const Question *question, Names *names,
                      const ResolveOptions *options, Error *error);
void resolution_free(Resolution *resolution);

/* The groups of all roles before `end`. */
static inline Groups resolved_groups(const Resolution *resolution, GroupRole end) {
    return (Groups){resolution->role_first[end], resolution->first.items,
                    resolution->members.items};
}

static inline Prize resolved_prize(const Resolution *resolution, uint32_t group) {
    return resolution->question->groups.items[resolution->origins.items[group].group].prize;
}

/* Adds a group as the question wrote it, with commas between its words. */
bool add_group_text(const Resolution *resolution, uint32_t group, TextList *list, Error *error);

/* Whether a vertex is in an ascending list. */
bool bags_contain(const BagIds *sorted, BagId bag);

#endif
