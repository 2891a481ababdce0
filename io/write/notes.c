#include "io/write/notes.h"

#include "io/write/escape.h"

enum { QUOTED_BYTES = 200, MOST_LABELS = 5 };

/* The arguments of a "%.*s". */
#define CLIPPED(text) (int)text_clipped((text), QUOTED_BYTES).length, (text).bytes

void warn_of_rounding(const Reporter *reporter, int exponent) {
    report(reporter, REPORT_WARNING,
           "prizes and weights together have more digits than 64-bit sums can hold; the objective "
           "counts them rounded to multiples of 1e%d",
           exponent);
}

static void report_shared_labels(const Result *result, const Resolution *resolution,
                                 const Reporter *reporter) {
    const NamedTree *tree = &result->trees.items[0];
    const Groups groups = resolved_groups(resolution, ROLE_COSTLY);
    size_t count = 0;
    for (uint32_t group = 0; group < groups.count; group++) {
        uint32_t server = tree->arrangement.servers.items[group];
        Text word = text_list_get(&result->words, group);
        if (!word.length || group_size(&groups, group) < 2 || server == NO_INDEX) continue;
        Text name = tree_short_name(tree, server);
        if (++count <= MOST_LABELS)
            report(reporter, REPORT_NOTE, "\"%.*s\" stands for %zu vertices; the tree takes %.*s",
                   CLIPPED(word), group_size(&groups, group), CLIPPED(name));
    }
    if (count > MOST_LABELS)
        report(reporter, REPORT_NOTE, "%zu more %s for several vertices", count - MOST_LABELS,
               plural(count - MOST_LABELS, "label stands", "labels stand"));
}

static bool has_member(const Lookup *lookup, BagId bag) {
    for (size_t at = 0; at < lookup->members.count; at++)
        if (lookup->members.items[at] == bag) return true;
    return false;
}

/* Reports only the first such keyword. */
static bool report_mention(const Result *result, Names *names, const Reporter *reporter,
                           Error *error) {
    const NamedTree *tree = &result->trees.items[0];
    Lookup closest = {0};
    bool ok = true, found = false;
    for (uint32_t group = 0; ok && !found && group < result->group_count; group++) {
        uint32_t server = tree->arrangement.servers.items[group];
        if (server == NO_INDEX) continue;
        Text keyword = text_list_get(&result->words, group), name = tree_short_name(tree, server);
        ok = names_look_up(names, WORD_BEST_KEYWORD, &keyword, 1, &closest, error);
        found = ok && closest.meanings.items[0].by_label &&
                !has_member(&closest, tree->arrangement.bags.items[server]);
        if (found)
            report(reporter, REPORT_NOTE,
                   "%.*s only mentions \"%.*s\", which is the whole label of another vertex; "
                   "--match best prefers such vertices",
                   CLIPPED(name), CLIPPED(keyword));
    }
    lookup_free(&closest);
    return ok;
}

bool report_notes(const Result *result, const Resolution *resolution, Names *names, bool best_match,
                  const Reporter *reporter, Error *error) {
    size_t unknown = text_list_count(&result->unknown);
    if (result->rounded) warn_of_rounding(reporter, result->exponent);
    if (unknown)
        report(reporter, REPORT_NOTE, "left out %zu %s that no vertex has", unknown,
               result->search ? plural(unknown, "keyword", "keywords")
                              : plural(unknown, "name", "names"));
    if (!result->search) report_shared_labels(result, resolution, reporter);
    return !result->search || best_match || report_mention(result, names, reporter, error);
}
