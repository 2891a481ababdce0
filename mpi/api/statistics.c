#include "mpi/api/statistics.h"

#include "io/write/escape.h"
#include "io/write/named_values.h"
#include "mpi/build/memory_limit.h"
#include "src/base/clock.h"
#include "src/base/ledger.h"

enum { PHASE_COLUMN = 18 };

typedef struct {
    uint64_t peak_bytes, peak_allocated, rounds, messages, bytes, partial_tables, queries;
} RankFigures;

void statistics_enter(Statistics *statistics, const char *name) {
    double now = clock_seconds();
    if (statistics->running) statistics->running->seconds += now - statistics->phase_began;
    statistics->running = NULL;
    statistics->phase_began = now;
    if (!name) return;
    PhaseTime *phase = statistics->phases, *end = phase + statistics->phase_count;
    while (phase < end && strncmp(phase->name, name, PHASE_NAME_SIZE - 1) != 0)
        phase++;
    if (phase == statistics->phases + PHASE_LIMIT) return;
    if (phase == end) {
        snprintf(phase->name, PHASE_NAME_SIZE, "%s", name);
        statistics->phase_count++;
    }
    statistics->running = phase;
}

static RankFigures total_of(const RankFigures *ranks, uint32_t count) {
    RankFigures total = {.rounds = ranks[0].rounds};
    for (const RankFigures *rank = ranks; rank < ranks + count; rank++) {
        total.peak_bytes += rank->peak_bytes;
        total.peak_allocated += rank->peak_allocated;
        total.messages += rank->messages;
        total.bytes += rank->bytes;
        total.partial_tables += rank->partial_tables;
        total.queries += rank->queries;
    }
    return total;
}

static void put_figures_as_json(TextBuffer *buffer, const RankFigures *figures) {
    const NamedValue values[] = {{"peak_memory", .number = figures->peak_bytes},
                                 {"peak_allocated", .number = figures->peak_allocated},
                                 {"rounds", .number = figures->rounds},
                                 {"messages", .number = figures->messages},
                                 {"bytes", .number = figures->bytes},
                                 {"partial_tables", .number = figures->partial_tables},
                                 {"queries", .number = figures->queries}};
    append_values_as_json(buffer, values, sizeof values / sizeof *values);
}

static void put_json(TextBuffer *buffer, const Statistics *statistics, const RankFigures *ranks,
                     uint32_t count) {
    append_string(buffer, "{\"seconds\":");
    append_seconds(buffer, clock_seconds() - statistics->created);
    append_string(buffer, ",\"phases\":{");
    for (size_t i = 0; i < statistics->phase_count; i++) {
        if (i) append_string(buffer, ",");
        append_json(buffer, text_of(statistics->phases[i].name));
        append_string(buffer, ":");
        append_seconds(buffer, statistics->phases[i].seconds);
    }
    RankFigures total = total_of(ranks, count);
    append_string(buffer, "},\"total\":");
    put_figures_as_json(buffer, &total);
    append_string(buffer, ",\"ranks\":[");
    for (uint32_t rank = 0; rank < count; rank++) {
        if (rank) append_string(buffer, ",");
        put_figures_as_json(buffer, &ranks[rank]);
    }
    append_string(buffer, "]}\n");
}

static void put_time(TextBuffer *buffer, const char *kind, const char *name, double seconds) {
    size_t start = buffer->text.count;
    append_string(buffer, kind);
    append_string(buffer, name);
    append_string(buffer, ": ");
    append_padding(buffer, start, PHASE_COLUMN);
    append_seconds(buffer, seconds);
    append_string(buffer, " s\n");
}

static void put_figures(TextBuffer *buffer, const RankFigures *figures) {
    char size[SIZE_TEXT_SIZE];
    append_string(buffer, ": peak memory ");
    append_string(buffer, size_text((double)figures->peak_bytes, size));
    append_string(buffer, " (");
    append_string(buffer, size_text((double)figures->peak_allocated, size));
    append_string(buffer, " allocated), ");
    append_count(buffer, figures->rounds, "round, ", "rounds, ");
    append_count(buffer, figures->messages, "message, ", "messages, ");
    append_count(buffer, figures->bytes, "byte, ", "bytes, ");
    append_count(buffer, figures->partial_tables, "partial table", "partial tables");
    append_string(buffer, " sent to other ranks\n");
}

static void put_text(TextBuffer *buffer, const Statistics *statistics, const RankFigures *ranks,
                     uint32_t count) {
    for (size_t i = 0; i < statistics->phase_count; i++)
        put_time(buffer, "phase ", statistics->phases[i].name, statistics->phases[i].seconds);
    put_time(buffer, "", "total time", clock_seconds() - statistics->created);
    for (uint32_t rank = 0; rank < count; rank++) {
        append_string(buffer, "rank ");
        append_number(buffer, rank);
        put_figures(buffer, &ranks[rank]);
    }
    if (count == 1) return;
    RankFigures total = total_of(ranks, count);
    append_string(buffer, "all ranks");
    put_figures(buffer, &total);
}

bool statistics_write(const Statistics *statistics, Team *team, bool json, TextBuffer *buffer) {
    const RankFigures own = {peak_memory(),      ledger_peak(), team->rounds,
                             team->messages,     team->bytes,   statistics->tables_sent,
                             statistics->queries};
    Buffer all = {0};
    bool ok = team_gather(team, &own, sizeof own, &all, buffer->error);
    if (ok) (json ? put_json : put_text)(buffer, statistics, (const void *)all.items, team->size);
    VECTOR_FREE(&all);
    return ok;
}
