#include "src/sharded/sweep/rows.h"

#include "src/base/memory.h"

#include <string.h>

/* From half a huge page on, one fault for all of it costs less than many small ones. */
bool aligned_grow(Aligned *aligned, size_t bytes, size_t keep, Error *error) {
    enum { HUGE_PAGE_BYTES = 2 << 20 };
    if (!keep) {
        deallocate(aligned->block);
        *aligned = (Aligned){0};
    }
    bool is_huge =
        2 * bytes >= HUGE_PAGE_BYTES && affordable_slack(HUGE_PAGE_BYTES, bytes) == HUGE_PAGE_BYTES;
    size_t unit = is_huge ? HUGE_PAGE_BYTES : MAX_ROW_BYTES;
    size_t capacity = (bytes + affordable_slack(bytes / 4, bytes) + unit) / unit * unit;
    unsigned char *block = allocate(capacity + unit, 1, error);
    if (!block) return false;
    unsigned char *data = block + (unit - (uintptr_t)block % unit);
    if (keep && aligned->data) memcpy(data, aligned->data, keep);
    deallocate(aligned->block);
    *aligned = (Aligned){data, block, capacity};
    return true;
}
