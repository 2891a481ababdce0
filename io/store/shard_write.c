#include "io/store/shard_write.h"

#include "io/store/files.h"
#include "io/store/hdf5_layout.h"
#include "io/store/shard_map.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* A window stays in the cache while it is filled, hashed and written. */
enum { WINDOW_BYTES = 16 * GUARD_BLOCK_BYTES, WRITEBACK_BYTES = 16 * WINDOW_BYTES };

typedef struct {
    const Shard *shard;
    Recording metadata;
    uint64_t body_bytes;
    uint64_t *checksums;   /* [blocks] */
    ArrayEntry *entries;   /* [arrays], and room for the footer */
    unsigned char *window; /* [2 * WINDOW_BYTES]: new bytes, then those that the file has */
    Path partial;
    int descriptor;
    bool unchanged; /* so far the file had the right bytes already */
} ShardWriter;

static bool plan_file(ShardWriter *writer, Error *error) {
    if (!ALLOCATE(writer->entries, writer->shard->arrays.count + 1, error) ||
        !hdf5_lay_out(writer->shard, writer->entries, &writer->metadata, error))
        return false;
    uint64_t padded = writer->metadata.size + ARRAY_ALIGNMENT - 1;
    writer->body_bytes = padded - padded % ARRAY_ALIGNMENT;
    return ALLOCATE(writer->checksums, block_count(writer->body_bytes), error) &&
           ALLOCATE(writer->window, 2 * (size_t)WINDOW_BYTES, error);
}

/* Whole steps of PASSING_BYTES are dropped, since one fault may map that much again. */
static void drop_written_pages(const Overlay *array, uint64_t offset, size_t size) {
    uint64_t end = offset + size, array_end = array->offset + array->size;
    if (end <= array->offset || offset >= array_end || (end < array_end && end % PASSING_BYTES))
        return;
    uint64_t first = count_max(array->offset, end - count_min(end, 2 * (uint64_t)PASSING_BYTES));
    drop_mapped_pages(array->bytes + (first - array->offset), count_min(end, array_end) - first);
}

static void fill_window(const ShardWriter *writer, uint64_t offset, size_t size) {
    recording_read(&writer->metadata, offset, size, writer->window);
    for (size_t at = 0; at < writer->shard->arrays.count; at++) {
        const Array *array = &writer->shard->arrays.items[at];
        Overlay overlay = {writer->entries[at].offset, array_bytes(array),
                           (unsigned char *)array->data};
        overlay_copy(&overlay, offset, size, writer->window);
        if (array->mapped) drop_written_pages(&overlay, offset, size);
    }
    for (size_t first = 0; first < size; first += GUARD_BLOCK_BYTES) {
        size_t length = size - first < GUARD_BLOCK_BYTES ? size - first : GUARD_BLOCK_BYTES;
        writer->checksums[(offset + first) / GUARD_BLOCK_BYTES] =
            XXH3_64bits(writer->window + first, length);
    }
}

static bool put(const ShardWriter *writer, const void *bytes, size_t size, uint64_t offset,
                Error *error) {
    return file_write_at(writer->descriptor, writer->partial.text, bytes, size, offset, error);
}

static bool write_body(ShardWriter *writer, Error *error) {
    unsigned char *old = writer->window + WINDOW_BYTES;
    for (uint64_t offset = 0; offset < writer->body_bytes; offset += WINDOW_BYTES) {
        uint64_t rest = writer->body_bytes - offset, end = offset + WINDOW_BYTES;
        size_t size = rest < WINDOW_BYTES ? rest : WINDOW_BYTES;
        fill_window(writer, offset, size);
        writer->unchanged = writer->unchanged &&
                            file_read_at(writer->descriptor, old, size, offset) == size &&
                            memcmp(old, writer->window, size) == 0;
        if (!writer->unchanged && !put(writer, writer->window, size, offset, error)) return false;
        /* Lets the disk work meanwhile, so that the sync at the end has little left to do. */
        if (end % WRITEBACK_BYTES == 0)
            (void)sync_file_range(writer->descriptor, (off_t)(end - WRITEBACK_BYTES),
                                  WRITEBACK_BYTES, SYNC_FILE_RANGE_WRITE);
    }
    return true;
}

static bool write_trailer(const ShardWriter *writer, uint64_t build, ShardRecord *record,
                          Error *error) {
    size_t table_bytes = block_count(writer->body_bytes) * sizeof *writer->checksums;
    ShardFooter footer = {.body_bytes = writer->body_bytes,
                          .array_count = writer->shard->arrays.count,
                          .checksum_of_checksums = XXH3_64bits(writer->checksums, table_bytes),
                          .build = build,
                          .shard = writer->shard->id,
                          .format_version = FORMAT_VERSION};
    memcpy(footer.magic, SHARD_MAGIC, sizeof footer.magic);
    memcpy(&writer->entries[footer.array_count], &footer, sizeof footer);
    size_t tail_bytes = footer.array_count * sizeof *writer->entries + sizeof footer;
    record->bytes = writer->body_bytes + table_bytes + tail_bytes;
    record->checksum = XXH3_64bits(writer->entries, tail_bytes);
    return put(writer, writer->checksums, table_bytes, writer->body_bytes, error) &&
           put(writer, writer->entries, tail_bytes, writer->body_bytes + table_bytes, error) &&
           (ftruncate(writer->descriptor, (off_t)record->bytes) == 0 ||
            FAIL_ON_FILE(error, writer->partial.text, "write"));
}

static bool write_file(ShardWriter *writer, uint64_t build, const char *path, ShardRecord *record,
                       Error *error) {
    const char *partial = writer->partial.text;
    writer->unchanged = rename(path, partial) == 0;
    writer->descriptor = open(partial, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (writer->descriptor < 0) return FAIL_ON_FILE(error, partial, "create");
    bool ok = write_body(writer, error) && write_trailer(writer, build, record, error);
    ok = file_finish(writer->descriptor, partial, ok, error) && file_rename(partial, path, error);
    if (!ok) unlink(partial);
    return ok;
}

bool shard_write(const Shard *shard, uint64_t build, const char *path, ShardRecord *record,
                 bool *reused, Error *error) {
    ShardWriter writer = {.shard = shard};
    bool ok = path_format(&writer.partial, error, "%s" PARTIAL_SUFFIX, path) &&
              plan_file(&writer, error) && write_file(&writer, build, path, record, error);
    *reused = ok && writer.unchanged;
    recording_free(&writer.metadata);
    deallocate(writer.checksums);
    deallocate(writer.entries);
    deallocate(writer.window);
    return ok;
}
