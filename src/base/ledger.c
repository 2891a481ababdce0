#include "src/base/ledger.h"

#include "src/base/huge_pages.h"

#include <malloc.h>
#include <stdatomic.h>

/* Under a limit that the process alone exceeds, small tasks still get their buffers. */
enum { LEAST_CEILING = 16 << 20, LEAST_TRIM = 2 << 20 };

static _Atomic uint64_t held, peak;
static _Thread_local uint64_t limit, ceiling = UINT64_MAX, refused;
static _Thread_local uint64_t untrimmed; /* freed, and perhaps still resident */

void ledger_set_limit(uint64_t bytes) {
    limit = bytes;
    refused = 0;
    ceiling = bytes ? memory_allowance(bytes) : UINT64_MAX;
    if (ceiling < LEAST_CEILING) ceiling = LEAST_CEILING;
}

uint64_t ledger_limit(void) {
    return limit;
}

LedgerSetting ledger_setting(void) {
    return (LedgerSetting){limit, refused};
}

void ledger_restore(LedgerSetting setting) {
    ledger_set_limit(setting.limit);
    refused = setting.refused;
}

uint64_t ledger_held(void) {
    return atomic_load_explicit(&held, memory_order_relaxed);
}

uint64_t ledger_peak(void) {
    return atomic_load_explicit(&peak, memory_order_relaxed);
}

uint64_t ledger_room(void) {
    uint64_t now = ledger_held();
    return now < ceiling ? ceiling - now : 0;
}

bool ledger_admits(size_t bytes) {
    uint64_t room = ledger_room();
    if (bytes > room) {
        refused = ledger_held() + bytes;
        return false;
    }
    if (untrimmed >= LEAST_TRIM && untrimmed > room - bytes) {
#ifdef __GLIBC__
        malloc_trim(0);
#endif
        huge_pages_trim();
        untrimmed = 0;
    }
    return true;
}

uint64_t ledger_refused(void) {
    return refused;
}

void ledger_enter(size_t before, size_t after) {
    uint64_t change = (uint64_t)after - before;
    uint64_t now = atomic_fetch_add_explicit(&held, change, memory_order_relaxed) + change;
    if (now > ledger_peak()) atomic_store_explicit(&peak, now, memory_order_relaxed);
    untrimmed += before;
}
