/* What --stats shows: time by phase, and each rank's memory and traffic. */
#ifndef STEIN_API_STATISTICS_H
#define STEIN_API_STATISTICS_H

#include "io/write/text_buffer.h"
#include "src/team/team.h"

enum { PHASE_LIMIT = 24, PHASE_NAME_SIZE = 32 };

typedef struct {
    char name[PHASE_NAME_SIZE];
    double seconds;
} PhaseTime;

typedef struct {
    double created, phase_began;
    PhaseTime phases[PHASE_LIMIT];
    size_t phase_count;
    PhaseTime *running; /* NULL between calls of the library */
    uint64_t queries, tables_sent;
} Statistics;

/* Ends the running phase and, unless `name` is NULL, begins one. Phases of one name add up. */
void statistics_enter(Statistics *statistics, const char *name);

/* Collective. The times are this rank's. */
bool statistics_write(const Statistics *statistics, Team *team, bool json, TextBuffer *buffer);

#endif
