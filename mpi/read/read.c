#include "mpi/read/read.h"

#include "io/read/summary.h"
#include "mpi/read/rounds.h"
#include "mpi/read/shared_ids.h"
#include "src/team/texts.h"

#include <stdio.h>

/* A misspelled predicate would otherwise change nothing, silently. */
static bool warn_of_idle_rules(Inputs *inputs, const Reporter *reporter, Error *error) {
    Predicates *predicates = &inputs->predicates;
    if (!team_max(inputs->team, predicates->matched, predicates->rules.count, error)) return false;
    for (size_t at = 0; at < predicates->rules.count; at++) {
        const Rule *rule = &predicates->rules.items[at];
        if (!predicates->matched[at])
            report(reporter, REPORT_WARNING, "%s '%.*s' matches no predicate of the input",
                   rule_flag(rule), (int)rule->predicate.length, rule->predicate.bytes);
    }
    return true;
}

static bool is_unremarkable(const InputFile *file, const InputFile *first) {
    return strcmp(file->dialect.description, first->dialect.description) == 0 &&
           !*file->dialect.warning && !*file->tally.warning &&
           strcmp(file->tally.description, first->tally.description) == 0 &&
           file->tally.first_skipped == 0 && !file->dialect.declared && !file->dialect.hinted_edges;
}

/* Of the many parts of a directory or an archive, those that are like the first share one report.
 */
static void report_parts(const InputFile *parts, size_t count, const char *whole,
                         const Reporter *reporter) {
    enum { LISTED_PARTS = 3 };
    Tally sum = {0};
    size_t alike = 0;
    for (size_t at = 0; at < count; at++) {
        if (count > LISTED_PARTS && is_unremarkable(&parts[at], parts)) {
            tally_add(&sum, &parts[at].tally);
            alike++;
        } else {
            report_file(reporter, source_name(parts[at].path), &parts[at].dialect,
                        &parts[at].tally);
        }
    }
    char name[ERROR_MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s (%zu of its files)", whole, alike);
    memcpy(sum.description, parts->tally.description, sizeof sum.description);
    if (alike > 0) report_file(reporter, name, &parts->dialect, &sum);
}

bool read_graph(Team *team, const char *const *paths, size_t count, const ReadOptions *options,
                const GraphSink *sink, const Reporter *reporter, Error *error) {
    Inputs inputs;
    bool ok = inputs_open(&inputs, team, paths, count, options, error) &&
              keep_spaces_apart_if_needed(&inputs, error);
    if (ok && inputs.rdf) sink->names_are_iris(sink->context);
    ok = ok && read_files(&inputs, 0, inputs.count, sink, reporter, error) &&
         text_list_gather(&inputs.left_out, team, error);
    if (ok) report_left_out(reporter, &inputs.left_out);
    for (size_t first = 0, end; ok && first < inputs.count; first = end) {
        const InputFile *file = &inputs.files[first];
        end = inputs_end_of_whole(&inputs, first);
        const char *whole = first < inputs.graph_count ? paths[file->whole] : file->path;
        report_parts(file, end - first, whole, reporter);
    }
    ok = ok && warn_of_idle_rules(&inputs, reporter, error);
    inputs_close(&inputs);
    return ok;
}
