#include "tests/support/scratch.h"

#include "tests/support/suite.h"

#include <ftw.h>
#include <string.h>
#include <unistd.h>

void meet_ranks(void) {
    Error error = {0};
    REQUIRE_OK(team_agree(test_team(), true, &error), &error);
}

Path scratch_create(void) {
    Error error = {0};
    Path path = {0};
    Buffer shared = {0};
    if (test_team()->rank == 0) {
        /* Memory, where there is such a filesystem, makes thousands of syncs cheap. */
        const char *parent = access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp";
        REQUIRE_OK(path_join(&path, parent, "stein-test-XXXXXX", &error), &error);
        REQUIRE(mkdtemp(path.text) != NULL);
    }
    REQUIRE_OK(buffer_append(&shared, &path, sizeof path, &error) &&
                   team_broadcast(test_team(), 0, &shared, &error),
               &error);
    memcpy(&path, shared.items, sizeof path);
    deallocate(shared.items);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void scratch_remove(const Path *directory) {
    meet_ranks();
    if (test_team()->rank == 0 && access(directory->text, F_OK) == 0)
        REQUIRE(nftw(directory->text, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
    meet_ranks();
}

Path path_in(const Path *directory, const char *name) {
    Error error = {0};
    Path path;
    REQUIRE_OK(path_join(&path, directory->text, name, &error), &error);
    return path;
}

void write_text_file(const Path *path, const char *text) {
    Error error = {0};
    Buffer contents = {.items = (unsigned char *)text, .count = strlen(text)};
    REQUIRE_OK(file_save(path->text, &contents, &error), &error);
}

static bool count_entry(void *context, const char *name, Error *error) {
    (void)name, (void)error;
    ++*(size_t *)context;
    return true;
}

size_t count_entries(const Path *directory) {
    Error error = {0};
    size_t count = 0;
    directory_visit(directory->text, count_entry, &count, &error);
    return count;
}
