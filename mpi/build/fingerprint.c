#include "mpi/build/fingerprint.h"

#include "io/read/parts.h"
#include "io/store/files.h"
#include "io/store/format.h"
#include "src/base/random.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { PIECE_BYTES = 1 << 18 };

static uint64_t mix_text(uint64_t hash, const char *text) {
    return text ? XXH3_64bits_withSeed(text, strlen(text), hash) : scramble(hash + 1);
}

static uint64_t hash_options(const BuildOptions *options) {
    const ReadOptions *read = &options->read;
    const uint64_t numbers[] = {FORMAT_VERSION,       options->weigh_by_degree, options->set_order,
                                options->set_budget,  options->skip_sets,       options->max_width,
                                read->skip_bad_lines, read->keep_type_edges};
    const char *const texts[] = {read->format,   read->columns,  read->header, read->delimiter,
                                 read->decimal,  read->encoding, read->base,   read->weights,
                                 read->language, read->preset};
    const OptionList lists[] = {{texts, sizeof texts / sizeof *texts},
                                read->exclude_predicates,
                                read->keep_predicates,
                                read->type_predicates,
                                read->label_predicates,
                                read->predicate_weights};
    uint64_t hash = XXH3_64bits(numbers, sizeof numbers);
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        hash = scramble(hash + lists[list].count);
        for (size_t at = 0; at < lists[list].count; at++)
            hash = mix_text(hash, lists[list].items[at]);
    }
    return hash;
}

/* The pieces' hashes are added up, so it does not matter which rank takes which. */
typedef struct {
    const Team *team;
    unsigned char *piece; /* [PIECE_BYTES] */
    uint64_t files, sum, streams;
} Hasher;

static bool fail_on_input(const char *path, Error *error) {
    file_error(error, path, "read");
    if (errno == ENOENT || errno == ENOTDIR || errno == EACCES) error->kind = ERROR_INPUT;
    return false;
}

static bool hash_pieces(Hasher *hasher, const char *path, uint64_t seed, uint64_t first,
                        uint64_t end, Error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return fail_on_input(path, error);
    bool ok = true;
    for (uint64_t piece = first; ok && piece < end; piece++) {
        size_t size = file_read_at(descriptor, hasher->piece, PIECE_BYTES, piece * PIECE_BYTES);
        if (size < PIECE_BYTES && errno) ok = fail_on_input(path, error);
        hasher->sum += XXH3_64bits_withSeed(hasher->piece, size, seed + piece);
    }
    close(descriptor);
    return ok;
}

static bool hash_file(Hasher *hasher, const char *path, uint64_t role, Error *error) {
    const uint32_t ranks = hasher->team->size;
    uint64_t seed = scramble(2 * hasher->files++ + role);
    /* A member stands for the whole of its archive, and its name. */
    char archive[PATH_MAX];
    size_t length = archive_path_length(path);
    if (length > 0) {
        seed = mix_text(seed, path + length);
        snprintf(archive, sizeof archive, "%.*s", (int)length, path);
        path = archive;
    }
    struct stat status = {0};
    /* The shell's pipes (/dev/fd/63) exist on rank 0 at most. */
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0 && hasher->team->rank == 0)
        return fail_on_input(path, error);
    if (!S_ISREG(status.st_mode)) {
        hasher->streams++;
        return true;
    }
    uint64_t pieces = (uint64_t)status.st_size / PIECE_BYTES + 1;
    uint64_t turn = (hasher->team->rank + hasher->files) % ranks;
    uint64_t first = pieces * turn / ranks, end = pieces * (turn + 1) / ranks;
    return first == end || hash_pieces(hasher, path, seed, first, end, error);
}

static bool hash_files(Hasher *hasher, OptionList paths, uint64_t role, Error *error) {
    TextList files = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < paths.count; at++)
        ok = list_files_below(paths.items[at], &files, error);
    for (size_t at = 0; ok && at < text_list_count(&files); at++)
        ok = hash_file(hasher, text_list_get(&files, at).bytes, role, error);
    text_list_free(&files);
    return ok;
}

bool build_fingerprint(const GraphSource *source, const BuildOptions *options, Team *team,
                       uint64_t *fingerprint, Error *error) {
    *fingerprint = 0;
    if (source->feed) return true;
    Hasher hasher = {.team = team};
    bool ok = ALLOCATE(hasher.piece, PIECE_BYTES, error) &&
              hash_files(&hasher, (OptionList){source->paths, source->path_count}, 0, error) &&
              hash_files(&hasher, options->read.labels, 1, error);
    deallocate(hasher.piece);
    uint64_t totals[] = {hasher.sum, hasher.streams};
    if (!ok || !team_sum(team, totals, 2, error)) return false;
    if (totals[1] == 0) *fingerprint = scramble(totals[0] + hash_options(options)) | 1;
    return true;
}
