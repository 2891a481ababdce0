/* The beginning and the end of an ingest; sink.c has what lies between. */
#include "src/build/ingest/ingest.h"

#include "src/build/ingest/degrees.h"
#include "src/build/ingest/state.h"
#include "src/build/ingest/weights.h"
#include "src/index/draft.h"
#include "src/index/names/layout.h"
#include "src/index/names/stored.h"
#include "src/index/names/words.h"
#include "src/team/texts.h"

#include <inttypes.h>

/* What is summed over the ranks. */
enum { VERTICES, EDGES, EDGES_READ, LOOPS, TEXTS, DROPPED_TEXTS, RANKS_WITH_IRIS, COUNTS };

Ingest *ingest_create(Index *index, Team *team, const IngestOptions *options, Error *error) {
    uint32_t shards = index->range.total;
    if (shards > 1U << SHARD_BITS) {
        error_set(error, ERROR_LIMIT, "an index has at most %u shards; lower --shards",
                  1U << SHARD_BITS);
        return NULL;
    }
    Ingest *ingest = NULL;
    if (!ALLOCATE_ZEROED(ingest, 1, error)) return NULL;
    ingest->index = index;
    ingest->team = team;
    ingest->options = *options;
    if (ALLOCATE_ZEROED(ingest->drafts, index->range.count, error) &&
        resolver_open(&ingest->resolver, team, shards, error) &&
        placement_open(&ingest->placement, team, shards, error) &&
        mail_open(&ingest->texts.mail, team, shards, error))
        return ingest;
    ingest_free(ingest);
    return NULL;
}

void ingest_free(Ingest *ingest) {
    if (!ingest) return;
    for (uint32_t local = 0; ingest->drafts && local < ingest->placement.mail.shards.count; local++)
        lexicon_draft_free(&ingest->drafts[local]);
    deallocate(ingest->drafts);
    deallocate(ingest->pending.items);
    resolver_close(&ingest->resolver);
    edge_labels_free(&ingest->edge_labels);
    placement_close(&ingest->placement);
    texts_close(&ingest->texts);
    text_list_free(&ingest->prefixes);
    given_problem_free(&ingest->given);
    deallocate(ingest);
}

static bool end_rounds(Ingest *ingest, uint64_t *counts, Error *error) {
    if (!ingest_synchronize(ingest, error)) return false;
    resolver_close(&ingest->resolver);
    VECTOR_FREE(&ingest->pending);
    counts[EDGES_READ] = ingest->edges_read;
    counts[LOOPS] = ingest->loops;
    counts[RANKS_WITH_IRIS] = ingest->iris;
    return placement_finish(&ingest->placement, error) &&
           texts_finish(&ingest->texts, ingest->drafts, &counts[DROPPED_TEXTS], error);
}

static bool count_all(const Ingest *ingest, uint64_t *counts, Error *error) {
    counts[EDGES] = ingest->merged;
    for (uint32_t local = 0; local < ingest->index->range.count; local++) {
        counts[VERTICES] += dictionary_count(&ingest->drafts[local].names);
        counts[TEXTS] += ingest->drafts[local].owners.count;
    }
    return team_sum(ingest->team, counts, COUNTS, error);
}

static void report_counts(const Reporter *reporter, const uint64_t *counts) {
    uint64_t parallel = counts[EDGES_READ] - counts[LOOPS] - counts[EDGES];
    report(reporter, REPORT_NOTE,
           "%" PRIu64 " %s, %" PRIu64 " %s; dropped %" PRIu64 " %s and %" PRIu64 " parallel %s",
           counts[VERTICES], plural(counts[VERTICES], "vertex", "vertices"), counts[EDGES],
           plural(counts[EDGES], "edge", "edges"), counts[LOOPS],
           plural(counts[LOOPS], "loop", "loops"), parallel, plural(parallel, "edge", "edges"));
    if (counts[TEXTS])
        report(reporter, REPORT_NOTE, "%" PRIu64 " searchable %s", counts[TEXTS],
               plural(counts[TEXTS], "text", "texts"));
    if (counts[DROPPED_TEXTS])
        report(reporter, REPORT_WARNING,
               "dropped %" PRIu64 " %s of the label table whose first column names no vertex",
               counts[DROPPED_TEXTS], plural(counts[DROPPED_TEXTS], "text", "texts"));
}

static bool set_facts(Facts *facts, const uint64_t *counts, Error *error) {
    return facts_set_number(facts, FACT_VERTICES, counts[VERTICES], error) &&
           facts_set_number(facts, FACT_EDGES, counts[EDGES], error) &&
           facts_set_number(facts, FACT_NAMES_ARE_IRIS, counts[RANKS_WITH_IRIS] > 0, error) &&
           facts_set_text(facts, FACT_UNICODE_VERSION, words_unicode_version(), error);
}

static bool store_edges(Ingest *ingest, Error *error) {
    RawEdges *held = ingest->placement.held;
    return (!ingest->options.weigh_by_degree ||
            weigh_by_degree(ingest->index, ingest->team, ingest->drafts, held, &ingest->rounded,
                            error)) &&
           store_scaled_edges(ingest->index, ingest->team, held, ingest->rounded,
                              ingest->options.reporter, error);
}

static bool store_vertex_count(Shard *shard, uint64_t vertices, Error *error) {
    uint64_t *count = NULL;
    if (!ALLOCATE(count, 1, error)) return false;
    *count = vertices;
    return SHARD_ADOPT(shard, DRAFT_VERTEX_COUNT, count, 1, error);
}

static bool store_names(Ingest *ingest, TextList *predicates, bool iris, Error *error) {
    TextList *prefixes = &ingest->prefixes, none = {0};
    bool ok = text_list_sort(prefixes, error) && text_list_gather(prefixes, ingest->team, error) &&
              text_list_sort(prefixes, error);
    for (uint32_t local = 0; ok && local < ingest->index->range.count; local++) {
        Shard *shard = &ingest->index->shards[local];
        LexiconDraft *draft = &ingest->drafts[local];
        ok = store_vertex_count(shard, dictionary_count(&draft->names), error) &&
             lexicon_store(draft, iris, shard, error) &&
             list_store(shard->id == 0 ? predicates : &none, shard, LIST_PREDICATES, error) &&
             list_store(shard->id == 0 ? prefixes : &none, shard, LIST_PREFIXES, error);
    }
    return ok;
}

static bool hand_over(Ingest *ingest, GivenProblem *given, Error *error) {
    if (!given_problem_gather(&ingest->given, ingest->team, error)) return false;
    *given = ingest->given;
    ingest->given = (GivenProblem){0};
    return true;
}

bool ingest_finish(Ingest *ingest, GivenProblem *given, Error *error) {
    uint64_t counts[COUNTS] = {0};
    TextList predicates = {0};
    bool ok = end_rounds(ingest, counts, error) && ingest_merge(ingest, error) &&
              edge_labels_sort(&ingest->edge_labels, ingest->placement.held,
                               ingest->index->range.count, &predicates, error) &&
              count_all(ingest, counts, error);
    if (ok) report_counts(ingest->options.reporter, counts);
    ok = ok && set_facts(&ingest->index->facts, counts, error) && store_edges(ingest, error) &&
         store_names(ingest, &predicates, counts[RANKS_WITH_IRIS] > 0, error) &&
         (!given || hand_over(ingest, given, error));
    text_list_free(&predicates);
    return ok;
}
