#include "io/store/shard_map.h"

#include "io/store/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#define REMEDY "; restore the file or rebuild the index"

static bool damaged(const MappedShard *mapped, const char *how, Error *error) {
    error_set(error, ERROR_DAMAGED, "%s: %s" REMEDY, mapped->path, how);
    return false;
}

/* Says what is wrong with a file that has a sound footer, but not the one that is wanted. */
static bool check_identity(const MappedShard *mapped, const ShardFooter *footer, uint64_t build,
                           uint32_t shard, Error *error) {
    if (memcmp(footer->magic, SHARD_MAGIC, sizeof footer->magic) != 0) return true;
    if (footer->format_version > FORMAT_VERSION)
        return damaged(mapped, "is of a newer format than the manifest", error);
    if (footer->build != build) return damaged(mapped, "belongs to another build", error);
    return footer->shard == shard || damaged(mapped, "holds another shard", error);
}

static bool map_descriptor(MappedShard *mapped, int descriptor, const ShardRecord *record,
                           uint64_t build, uint32_t shard, ShardFooter *footer, Error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return FAIL_ON_FILE(error, mapped->path, "read");
    if (!S_ISREG(status.st_mode)) return damaged(mapped, "is not a file", error);
    size_t size = (size_t)status.st_size;
    if (size < sizeof *footer) return damaged(mapped, "is truncated", error);
    if (file_read_at(descriptor, footer, sizeof *footer, size - sizeof *footer) < sizeof *footer)
        return errno ? FAIL_ON_FILE(error, mapped->path, "read")
                     : damaged(mapped, "is truncated", error);
    if (!check_identity(mapped, footer, build, shard, error)) return false;
    if (size != record->bytes)
        return FAIL(error, ERROR_DAMAGED, "%s: is %s: it has %zu bytes, and should have %zu" REMEDY,
                    mapped->path, size < record->bytes ? "truncated" : "too long", size,
                    (size_t)record->bytes);
    void *start = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (start == MAP_FAILED) return FAIL_ON_FILE(error, mapped->path, "map");
    mapped->guard.start = start;
    mapped->file_bytes = size;
    return true;
}

/* The entries, or NULL unless they and the footer are what the manifest vouches for. */
static const ArrayEntry *find_entries(const MappedShard *mapped, const ShardFooter *footer,
                                      uint64_t checksum) {
    size_t size = mapped->file_bytes;
    if (footer->body_bytes > size || footer->body_bytes % ARRAY_ALIGNMENT != 0 ||
        footer->array_count > size / sizeof(ArrayEntry))
        return NULL;
    size_t first = footer->body_bytes + block_count(footer->body_bytes) * sizeof(uint64_t);
    if (first + footer->array_count * sizeof(ArrayEntry) + sizeof *footer != size) return NULL;
    const void *entries = mapped->guard.start + first;
    return XXH3_64bits(entries, size - first) == checksum ? entries : NULL;
}

static bool is_inside(const ArrayEntry *entry, uint64_t body_bytes) {
    uint64_t bytes;
    return entry->name[ARRAY_NAME_SIZE - 1] == '\0' && entry->offset % ARRAY_ALIGNMENT == 0 &&
           !__builtin_mul_overflow(entry->rows, (uint64_t)entry->width * entry->columns, &bytes) &&
           entry->offset <= body_bytes && bytes <= body_bytes - entry->offset;
}

static bool list_arrays(MappedShard *mapped, const ShardFooter *footer, uint64_t checksum,
                        Shard *shard, Error *error) {
    static const char *const how = "its list of arrays is damaged";
    const ArrayEntry *entries = find_entries(mapped, footer, checksum);
    if (!entries) return damaged(mapped, how, error);
    if (!VECTOR_RESERVE(&shard->arrays, footer->array_count, error)) return false;
    for (const ArrayEntry *entry = entries; entry < entries + footer->array_count; entry++) {
        if (!is_inside(entry, footer->body_bytes)) return damaged(mapped, how, error);
        Array *array = &shard->arrays.items[shard->arrays.count++];
        *array = (Array){.width = entry->width,
                         .columns = entry->columns,
                         .rows = entry->rows,
                         .data = mapped->guard.start + entry->offset,
                         .mapped = true};
        memcpy(array->name, entry->name, sizeof array->name);
    }
    return true;
}

static bool set_guard(MappedShard *mapped, const ShardFooter *footer, Error *error) {
    Guard *guard = &mapped->guard;
    guard->size = footer->body_bytes;
    guard->checksums = (const void *)(guard->start + guard->size);
    guard->unchecked = block_count(guard->size);
    guard->file = mapped->path;
    mapped->checksum_of_checksums = footer->checksum_of_checksums;
    return ALLOCATE_ZEROED(guard->checked, guard->unchecked, error);
}

bool shard_map(MappedShard *mapped, const char *directory, const ShardRecord *record,
               uint64_t build, Shard *shard, Error *error) {
    Path path;
    if (!path_join(&path, directory, record->file, error) ||
        !ALLOCATE(mapped->path, strlen(path.text) + 1, error))
        return false;
    memcpy(mapped->path, path.text, strlen(path.text) + 1);
    int descriptor = file_open_existing(path.text, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0)
        return errno == ENOENT ? damaged(mapped, "is missing", error)
                               : FAIL_ON_FILE(error, path.text, "open");
    ShardFooter footer;
    bool ok = map_descriptor(mapped, descriptor, record, build, shard->id, &footer, error);
    close(descriptor);
    shard->guard = &mapped->guard;
    return ok && list_arrays(mapped, &footer, record->checksum, shard, error) &&
           set_guard(mapped, &footer, error);
}

void shard_unmap(MappedShard *mapped) {
    if (mapped->guard.start) munmap((void *)mapped->guard.start, mapped->file_bytes);
    deallocate(mapped->guard.checked);
    deallocate(mapped->path);
    *mapped = (MappedShard){0};
}

void drop_mapped_pages(const void *bytes, size_t count) {
    size_t before = (uintptr_t)bytes % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)bytes - before, before + count, MADV_DONTNEED);
}

/* Faster than a fault at a time, and a bad sector gives an error here instead of SIGBUS. */
static bool read_pages(const Guard *guard, const void *bytes, size_t count, Error *error) {
#ifdef MADV_POPULATE_READ
    size_t before = (uintptr_t)bytes % (size_t)sysconf(_SC_PAGESIZE);
    if (madvise((char *)bytes - before, before + count, MADV_POPULATE_READ) != 0 && errno == EFAULT)
        return FAIL(error, ERROR_DAMAGED, "%s: cannot be read to its end" REMEDY, guard->file);
#else
    (void)guard, (void)bytes, (void)count, (void)error;
#endif
    return true;
}

bool check_in_passing(Guard *guard, const void *bytes, size_t count, Error *error) {
    for (size_t done = 0; done < count; done += PASSING_BYTES) {
        const char *piece = (const char *)bytes + done;
        size_t size = count_min(count - done, PASSING_BYTES);
        if (!read_pages(guard, piece, size, error) || !guard_check(guard, piece, size, error))
            return false;
        drop_mapped_pages(piece, size);
    }
    return true;
}

bool shard_check_file(MappedShard *mapped, bool stays, Error *error) {
    Guard *guard = &mapped->guard;
    size_t first = stays ? 0 : guard->size;
    if (!read_pages(guard, guard->start + first, mapped->file_bytes - first, error)) return false;
    if (XXH3_64bits(guard->checksums, block_count(guard->size) * sizeof *guard->checksums) !=
        mapped->checksum_of_checksums)
        return damaged(mapped, "its checksums are damaged", error);
    return (stays ? guard_check : check_in_passing)(guard, guard->start, guard->size, error);
}
