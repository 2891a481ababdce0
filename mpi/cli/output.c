#include "mpi/cli/output.h"

#include "mpi/cli/complain.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PERMISSION_BITS = 0777, NEW_FILE_MODE = 0666 };

bool is_same_file(const char *path, const char *other) {
    struct stat first, second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static stein_status refuse(const Output *output, stein_status status) {
    complain("cannot write %s: %s", output->name, strerror(errno));
    return status;
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_MODE & ~mask;
}

static FILE *open_temporary(Output *output, const char *path, mode_t mode) {
    if (!realpath(path, output->path)) snprintf(output->path, PATH_MAX, "%s", path);
    const char *slash = strrchr(output->path, '/');
    int folder = slash ? (int)(slash - output->path) + 1 : 0;
    snprintf(output->temporary, PATH_MAX, "%.*s.stein-output-XXXXXX", folder, output->path);
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) return NULL;
    fchmod(descriptor, mode); /* not every filesystem has modes */
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        close(descriptor);
        unlink(output->temporary);
    }
    return stream;
}

static bool names_a_descriptor(const char *path) {
    static const char *const starts[] = {"/dev/std", "/dev/fd/", "/proc/"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncmp(path, starts[i], strlen(starts[i])) == 0) return true;
    return false;
}

stein_status output_open(Output *output, const char *path) {
    output->stream = stdout;
    output->name = "to standard output";
    output->temporary[0] = '\0';
    if (!path || strcmp(path, "-") == 0) return STEIN_OK;
    output->name = path;
    struct stat old;
    if (stat(path, &old) != 0) {
        output->stream = errno == ENOENT ? open_temporary(output, path, mode_of_new_files()) : NULL;
    } else if (!S_ISREG(old.st_mode) || names_a_descriptor(path)) {
        output->stream = fopen(path, "a");
    } else {
        bool writable = access(path, W_OK) == 0;
        output->stream =
            writable ? open_temporary(output, path, old.st_mode & PERMISSION_BITS) : NULL;
    }
    if (output->stream) return STEIN_OK;
    bool wrong_path = errno == ENOENT || errno == ENOTDIR || errno == EISDIR;
    return refuse(output, wrong_path ? STEIN_BAD_INPUT : STEIN_FAILED);
}

stein_status output_close(Output *output, bool complete) {
    bool is_temporary = output->temporary[0] != '\0';
    bool ok = fflush(output->stream) == 0 && !ferror(output->stream) &&
              (!is_temporary || !complete || fsync(fileno(output->stream)) == 0);
    if (output->stream != stdout && fclose(output->stream) != 0) ok = false;
    if (ok && is_temporary && complete) ok = rename(output->temporary, output->path) == 0;
    stein_status status = ok || !complete ? STEIN_OK : refuse(output, STEIN_FAILED);
    if (is_temporary && !(ok && complete)) unlink(output->temporary);
    return status;
}
