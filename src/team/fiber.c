#include "src/team/fiber.h"

#include "src/base/ledger.h"
#include "src/base/memory.h"

#include <sys/mman.h>
#include <ucontext.h>

#if defined(__SANITIZE_ADDRESS__)
#define TELLS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define TELLS_SANITIZER
#endif
#endif
#ifdef TELLS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

/* Only the pages that are touched take memory. The lowest ones trap an overflow. */
enum { STACK_BYTES = 2 << 20, TRAP_BYTES = 64 << 10 };

typedef struct {
    ucontext_t registers;
    const void *bottom; /* of its stack, for AddressSanitizer */
    size_t bytes;
} Side;

struct Fiber {
    FiberBody body;
    void *argument, *stack;
    Side inside, outside;
    bool is_paused;
};

/* makecontext passes only integers. */
static _Thread_local Fiber *resumed;

static void announce_arrival(void *token, Side *from) {
#ifdef TELLS_SANITIZER
    __sanitizer_finish_switch_fiber(token, &from->bottom, &from->bytes);
#else
    (void)token, (void)from;
#endif
}

/* Not swapcontext, at which AddressSanitizer prints a warning. */
static void switch_sides(Side *from, Side *to) {
    void *token = NULL;
    volatile bool has_left = false;
    getcontext(&from->registers);
    if (has_left) {
        announce_arrival(token, to);
        return;
    }
    has_left = true;
#ifdef TELLS_SANITIZER
    __sanitizer_start_switch_fiber(&token, to->bottom, to->bytes);
#endif
    setcontext(&to->registers);
}

static void run_bodies(void) {
    Fiber *fiber = resumed;
    announce_arrival(NULL, &fiber->outside);
    for (;;) {
        fiber->body(fiber->argument);
        fiber->is_paused = false;
        switch_sides(&fiber->inside, &fiber->outside);
    }
}

static void prepare_start(Fiber *fiber) {
    ucontext_t *start = &fiber->inside.registers;
    getcontext(start);
    fiber->inside.bottom = start->uc_stack.ss_sp = (char *)fiber->stack + TRAP_BYTES;
    fiber->inside.bytes = start->uc_stack.ss_size = STACK_BYTES - TRAP_BYTES;
    makecontext(start, run_bodies, 0);
}

Fiber *fiber_create(FiberBody body, void *argument, Error *error) {
    Fiber *fiber;
    if (!ALLOCATE_ZEROED(fiber, 1, error)) return NULL;
    fiber->body = body;
    fiber->argument = argument;
    fiber->stack = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (fiber->stack == MAP_FAILED) {
        deallocate(fiber);
        error_set(error, ERROR_MEMORY,
                  "out of memory for the queries in flight; raise `ulimit -v`");
        return NULL;
    }
    (void)mprotect(fiber->stack, TRAP_BYTES, PROT_NONE);
    prepare_start(fiber);
    return fiber;
}

void fiber_destroy(Fiber *fiber) {
    if (!fiber) return;
#ifdef TELLS_SANITIZER
    __asan_unpoison_memory_region(fiber->inside.bottom, fiber->inside.bytes);
#endif
    munmap(fiber->stack, STACK_BYTES);
    deallocate(fiber);
}

bool fiber_resume(Fiber *fiber) {
    LedgerSetting own = ledger_setting();
    resumed = fiber;
    switch_sides(&fiber->outside, &fiber->inside);
    ledger_restore(own);
    return fiber->is_paused;
}

void fiber_pause(Fiber *fiber) {
    LedgerSetting own = ledger_setting();
    fiber->is_paused = true;
    switch_sides(&fiber->inside, &fiber->outside);
    ledger_restore(own);
}
