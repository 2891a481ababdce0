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

static void put_figures_as_json(Page *page, const RankFigures *figures) {
    const NamedValue values[] = {{"peak_memory", .number = figures->peak_bytes},
                                 {"peak_allocated", .number = figures->peak_allocated},
                                 {"rounds", .number = figures->rounds},
                                 {"messages", .number = figures->messages},
                                 {"bytes", .number = figures->bytes},
                                 {"partial_tables", .number = figures->partial_tables},
                                 {"queries", .number = figures->queries}};
    page_values_as_json(page, values, sizeof values / sizeof *values);
}

static void put_json(Page *page, const Statistics *statistics, const RankFigures *ranks,
                     uint32_t count) {
    page_string(page, "{\"seconds\":");
    page_seconds(page, clock_seconds() - statistics->created);
    page_string(page, ",\"phases\":{");
    for (size_t i = 0; i < statistics->phase_count; i++) {
        if (i) page_string(page, ",");
        page_json(page, text_of(statistics->phases[i].name));
        page_string(page, ":");
        page_seconds(page, statistics->phases[i].seconds);
    }
    RankFigures total = total_of(ranks, count);
    page_string(page, "},\"total\":");
    put_figures_as_json(page, &total);
    page_string(page, ",\"ranks\":[");
    for (uint32_t rank = 0; rank < count; rank++) {
        if (rank) page_string(page, ",");
        put_figures_as_json(page, &ranks[rank]);
    }
    page_string(page, "]}\n");
}

static void put_time(Page *page, const char *kind, const char *name, double seconds) {
    size_t start = page->text.count;
    page_string(page, kind);
    page_string(page, name);
    page_string(page, ": ");
    page_pad(page, start, PHASE_COLUMN);
    page_seconds(page, seconds);
    page_string(page, " s\n");
}

static void put_figures(Page *page, const RankFigures *figures) {
    char size[SIZE_TEXT_SIZE];
    page_string(page, ": peak memory ");
    page_string(page, size_text((double)figures->peak_bytes, size));
    page_string(page, " (");
    page_string(page, size_text((double)figures->peak_allocated, size));
    page_string(page, " allocated), ");
    page_count(page, figures->rounds, "round, ", "rounds, ");
    page_count(page, figures->messages, "message, ", "messages, ");
    page_count(page, figures->bytes, "byte, ", "bytes, ");
    page_count(page, figures->partial_tables, "partial table", "partial tables");
    page_string(page, " sent to other ranks\n");
}

static void put_text(Page *page, const Statistics *statistics, const RankFigures *ranks,
                     uint32_t count) {
    for (size_t i = 0; i < statistics->phase_count; i++)
        put_time(page, "phase ", statistics->phases[i].name, statistics->phases[i].seconds);
    put_time(page, "", "total time", clock_seconds() - statistics->created);
    for (uint32_t rank = 0; rank < count; rank++) {
        page_string(page, "rank ");
        page_number(page, rank);
        put_figures(page, &ranks[rank]);
    }
    if (count == 1) return;
    RankFigures total = total_of(ranks, count);
    page_string(page, "all ranks");
    put_figures(page, &total);
}

bool statistics_write(const Statistics *statistics, Team *team, bool json, Page *page) {
    const RankFigures own = {peak_memory(),      ledger_peak(), team->rounds,
                             team->messages,     team->bytes,   statistics->tables_sent,
                             statistics->queries};
    Buffer all = {0};
    bool ok = team_gather(team, &own, sizeof own, &all, page->error);
    if (ok) (json ? put_json : put_text)(page, statistics, (const void *)all.items, team->size);
    VECTOR_FREE(&all);
    return ok;
}
