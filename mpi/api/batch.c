/* The public functions that answer a batch. Rank 0 reads what lines there are and tells the others;
 * the ranks answer them in rounds, and after each round rank 0 writes. */
#include "io/question/batch_file.h"
#include "io/read/scan.h"
#include "mpi/api/idle_wait.h"
#include "mpi/api/round.h"
#include "src/base/clock.h"

#include <inttypes.h>

/* Ranks wait for each other at the end of a round, so it holds many queries for each. */
enum { LEAST_PER_RANK = 64, FEW_QUERIES = 2 };
/* A round grows while it is this quick and small, and shrinks when it takes four times as long. */
static const double QUICK_ROUND_SECONDS = 0.25;
static const size_t SMALL_ROUND_BYTES = 1 << 18;
/* A few queries do not repay the reading of a huge index. */
static const uint64_t PRELOAD_BYTES_PER_QUERY = 1 << 28;

typedef struct {
    stein_index *index;
    BatchFile file; /* on rank 0 */
    bool is_stream;
    Buffer text;
    VECTOR(QueryLine) lines;
    uint64_t line_count, query_count;
    uint64_t round_size;
    Round round;
} BatchRun;

static bool is_blank_line(Text line) {
    size_t at = 0;
    while (at < line.length && strchr(" \t\r", line.bytes[at]))
        at++;
    return at == line.length;
}

static bool split_lines(BatchRun *run, Error *error) {
    run->lines.count = 0;
    for (Text rest = text_in(&run->text), line; take_line(&rest, &line);) {
        run->line_count++;
        if (is_blank_line(line)) continue;
        run->query_count++;
        if (!VECTOR_PUSH(&run->lines, error, (QueryLine){line, run->line_count, run->query_count}))
            return false;
    }
    return true;
}

/* Succeeds or fails on all ranks. No text is left at the end of the batch. */
static bool take_lines(BatchRun *run, Error *error) {
    stein_context *context = run->index->context;
    Team *team = context->team;
    if (run->is_stream) statistics_enter(&context->statistics, "wait");
    bool ok = !batch_output_has_failed(&run->round.output) &&
              (team->rank != 0 || batch_file_take(&run->file, &run->text, error));
    if (run->is_stream) wait_idly_for_rank_zero(context->transport);
    ok = ok && team_broadcast(team, 0, &run->text, error) && split_lines(run, error);
    return team_check(team, ok, error);
}

static bool choose_mapping(BatchRun *run, Error *error) {
    stein_index *index = run->index;
    Layout layout = (Layout)index->context->options.layout;
    run->round.mapping = &index->spread;
    if (index->context->team->size == 1 || !index->path || layout == LAYOUT_ROUTED) return true;
    bool lone_query = !run->is_stream && run->lines.count == 1;
    if (layout == LAYOUT_AUTO && (lone_query || !index_fits(index, STORE_WHOLE))) return true;
    /* If the index has been replaced meanwhile, the shards that are mapped already still serve. */
    if (!TEAM_ATTEMPT(index->context->team, error, index_map_whole(index, error)))
        return layout == LAYOUT_AUTO;
    run->round.mapping = &index->whole;
    return true;
}

static bool is_worth_preloading(const BatchRun *run) {
    const stein_index *index = run->index;
    Preload preload = (Preload)index->context->options.preload;
    if (preload != PRELOAD_AUTO) return preload == PRELOAD_YES;
    return run->lines.count > FEW_QUERIES && index->path &&
           index->summary.bytes / PRELOAD_BYTES_PER_QUERY < run->lines.count &&
           index_fits(index, run->round.mapping == &index->whole ? STORE_WHOLE : STORE_SPREAD);
}

static bool prepare(BatchRun *run, Error *error) {
    stein_context *context = run->index->context;
    statistics_enter(&context->statistics, "open");
    if ((!run->round.mapping && !choose_mapping(run, error)) ||
        !mapping_prepare(run->round.mapping, context, is_worth_preloading(run), error))
        return false;
    report(&context->reporter, REPORT_PHASE, "query");
    return true;
}

static bool resize_rounds(BatchRun *run, double seconds, size_t bytes, Error *error) {
    Team *team = run->index->context->team;
    if (seconds > 4 * QUICK_ROUND_SECONDS || bytes > 4 * SMALL_ROUND_BYTES) {
        run->round_size /= 2;
    } else if (seconds < QUICK_ROUND_SECONDS && bytes < SMALL_ROUND_BYTES && !run->is_stream &&
               run->round.count == run->round_size) {
        run->round_size *= 2;
    }
    return team_min(team, &run->round_size, 1, error);
}

/* Succeeds or fails on all ranks. Answers some lines from `first` on. */
static bool answer_round(BatchRun *run, size_t first, Error *error) {
    Round *round = &run->round;
    Team *team = round->context->team;
    uint64_t least = team->size > 1 ? (uint64_t)LEAST_PER_RANK * team->size : 1;
    if (run->round_size < least) run->round_size = least;
    size_t left = run->lines.count - first;
    round->lines = run->lines.items + first;
    round->count = left < run->round_size ? left : run->round_size;
    double start = clock_seconds();
    bool ok = round_answer(round);
    size_t bytes = round->output.added.text.count;
    ok = ok && batch_output_gather(&round->output) &&
         resize_rounds(run, clock_seconds() - start, bytes, error);
    report(&round->context->reporter, REPORT_PROGRESS, "%" PRIu64 " of %" PRIu64 " answered",
           round->lines[round->count - 1].query, run->query_count);
    if (!team_check(team, ok, error)) return false;
    batch_output_write(&round->output, round->count);
    return true;
}

static bool answer_lines(BatchRun *run, Error *error) {
    bool ok = prepare(run, error);
    for (size_t done = 0; ok && done < run->lines.count; done += run->round.count)
        ok = answer_round(run, done, error);
    return ok;
}

static bool open_run(BatchRun *run, const char *path, FILE *out, Error *error) {
    stein_context *context = run->index->context;
    bool ok = batch_output_open(&run->round.output, context, out) &&
              require_strings(&path, 1, "file of queries", error) &&
              (context->team->rank != 0 || batch_file_open(&run->file, path, error));
    uint64_t is_stream = run->file.is_stream;
    ok = ok && team_max(context->team, &is_stream, 1, error);
    if (ok) run->round.file = source_name(path);
    run->is_stream = is_stream;
    return team_check(context->team, ok, error);
}

/* A heading has to be written before later lines are known, so the first lines decide. */
static bool expects_prizes(const BatchRun *run) {
    static const char field[] = "\"prizes\"";
    Text lines = text_in(&run->text);
    return run->round.common.has_prizes || memmem(lines.bytes, lines.length, field, strlen(field));
}

static stein_status answer_batch(stein_index *index, bool search, const char *path, FILE *out) {
    stein_context *context = index->context;
    Error *error = context_begin(context, "open");
    BatchRun run = {.index = index,
                    .round = {.context = context, .index = index, .search = search}};
    bool ok = read_common_question(context, &run.round.common, error) &&
              open_run(&run, path, out, error) && take_lines(&run, error);
    if (ok) batch_output_begin(&run.round.output, expects_prizes(&run));
    while (ok && run.text.count)
        ok = (run.lines.count == 0 || answer_lines(&run, error)) && take_lines(&run, error);
    BatchOutput *output = &run.round.output;
    uint64_t worst = output->worst;
    if (ok) batch_output_end(output);
    ok = ok && !batch_output_has_failed(output) && team_max(context->team, &worst, 1, error);
    stein_status status = context_end(context, ok);
    batch_output_sum_up(output);
    round_close(&run.round);
    batch_file_close(&run.file);
    VECTOR_FREE(&run.text);
    VECTOR_FREE(&run.lines);
    return status == STEIN_OK ? (stein_status)worst : status;
}

stein_status stein_query_batch(stein_index *index, const char *file, FILE *out) {
    return answer_batch(index, false, file, out);
}

stein_status stein_search_batch(stein_index *index, const char *file, FILE *out) {
    return answer_batch(index, true, file, out);
}
