#include "mpi/read/rounds.h"

/* All ranks share a plain file that is long enough, by byte ranges. One rank can decompress for
 * only a few others, so they share a compressed file only if the other files would leave ranks
 * idle. */
static bool is_for_all_ranks(const Inputs *inputs, size_t file, uint64_t total_size) {
    const Dialect *dialect = &inputs->files[file].dialect;
    uint32_t ranks = inputs->team->size;
    if (ranks == 1 || !format_is_divisible(dialect->format)) return false;
    if (dialect->seekable && dialect->size >= ranks * inputs->round_bytes) return true;
    return dialect->stream || dialect->size > (ranks == 2 ? total_size / 4 * 3 : total_size / 2);
}

bool read_files(Inputs *inputs, size_t first, size_t end, const GraphSink *sink,
                const Reporter *reporter, Error *error) {
    uint64_t total_size = 0;
    for (size_t file = first; file < end; file++)
        total_size += inputs->files[file].dialect.size;
    for (size_t next; first < end; first = next) {
        for (next = first; next < end && !is_for_all_ranks(inputs, next, total_size);)
            next++;
        if (next == first) next++;
        bool together = next == first + 1 && is_for_all_ranks(inputs, first, 0);
        if (together ? !read_together(inputs, first, sink, reporter, error)
                     : !read_apart(inputs, first, next, sink, reporter, error))
            return false;
    }
    return sink->synchronize(sink->context, error);
}
