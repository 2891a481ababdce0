/* The account that makes the memory limit hold: what this process has allocated through memory.h,
 * and the limit of the calling thread. */
#ifndef STEIN_BASE_LEDGER_H
#define STEIN_BASE_LEDGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What the ledger does not see: the program, its libraries and MPI. */
enum { PROCESS_BYTES = 32 << 20 };

/* The part of a rank's limit that is left to plan with. */
static inline uint64_t memory_allowance(uint64_t limit) {
    return limit - (limit / 2 < PROCESS_BYTES ? limit / 2 : PROCESS_BYTES);
}

/* The bytes that the rank may use; 0, as in a new thread, for no limit. */
void ledger_set_limit(uint64_t bytes);
uint64_t ledger_limit(void);

/* The limit and the last refusal, for a fiber that keeps its own while others run in the thread. */
typedef struct {
    uint64_t limit, refused;
} LedgerSetting;
LedgerSetting ledger_setting(void);
void ledger_restore(LedgerSetting setting);

uint64_t ledger_held(void);
uint64_t ledger_peak(void);
/* What can still be allocated. */
uint64_t ledger_room(void);

/* Whether so many more bytes may be allocated. */
bool ledger_admits(size_t bytes);
/* What would have been held if the last request that was refused had been admitted. */
uint64_t ledger_refused(void);
/* Enters a block that has changed its size. A size of 0 stands for no block. */
void ledger_enter(size_t before, size_t after);

#endif
