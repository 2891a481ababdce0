/* Maps a shard file, and finds its arrays: see format.h. */
#ifndef STEIN_STORE_SHARD_MAP_H
#define STEIN_STORE_SHARD_MAP_H

#include "io/store/format.h"

/* Closed when zeroed. */
typedef struct {
    Guard guard; /* over the body */
    size_t file_bytes;
    uint64_t checksum_of_checksums;
    char *path;
} MappedShard;

/* Gives `shard`, which has only its id, the file's arrays and guard; `mapped` must stay where it
 * is. Reads only the entries and the footer, whatever the file's size: a damaged checksum shows
 * when its block is checked. After a failure, shard_unmap is still needed. */
bool shard_map(MappedShard *mapped, const char *directory, const ShardRecord *record,
               uint64_t build, Shard *shard, Error *error);
void shard_unmap(MappedShard *mapped);

/* Unless the file `stays` in memory, it is checked in passing. */
bool shard_check_file(MappedShard *mapped, bool stays, Error *error);

/* Mapped pages count as a rank's memory, so what reads a file just once drops them as it goes. They
 * come back from the file if they are used again. */
enum { PASSING_BYTES = 2 << 20 };
void drop_mapped_pages(const void *bytes, size_t count);
bool check_in_passing(Guard *guard, const void *bytes, size_t count, Error *error);

#endif
