#include "io/read/parts.h"

#include "io/read/unread.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

size_t archive_path_length(const char *path) {
    struct stat status;
    char start[PATH_MAX];
    if (stat(path, &status) == 0 || errno != ENOTDIR) return 0;
    snprintf(start, sizeof start, "%s", path);
    for (char *slash; (slash = strrchr(start, '/'));) {
        *slash = '\0';
        if (stat(start, &status) == 0) return S_ISREG(status.st_mode) ? strlen(start) : 0;
    }
    return 0;
}

static bool open_file(const char *path, Source *source, Buffer *start, Error *error) {
    return source_open(source, path, error) &&
           source_read(source, CONTAINER_MAGIC_BYTES, start, error);
}

/* Leaves `*container` NULL if the file is no archive. */
static bool open_if_archive(const char *path, Container **container, Error *error) {
    Source source = {0};
    Buffer start = {0};
    bool ok = open_file(path, &source, &start, error);
    if (ok && opens_container(text_in(&start)))
        ok = (*container = container_open(&source, &start, error)) != NULL;
    source_close(&source);
    deallocate(start.items);
    return ok;
}

static bool find_member(const char *path, size_t length, Container **container, Member *member,
                        Error *error) {
    char archive[PATH_MAX];
    snprintf(archive, sizeof archive, "%.*s", (int)length, path);
    *member = (Member){0};
    /* The archive that was left open may stand behind the member, or have failed. */
    if (*container && strcmp(container_name(*container), archive) == 0 &&
        container_find(*container, path + length + 1, member, &(Error){0}) && member->name)
        return true;
    container_close(*container);
    *container = NULL;
    if (!open_if_archive(archive, container, error)) return false;
    if (!*container)
        return FAIL(error, ERROR_INPUT, "%s: cannot open the file: %s", path, strerror(ENOTDIR));
    return container_find(*container, path + length + 1, member, error) &&
           (member->name || FAIL(error, ERROR_INPUT,
                                 "%s: the archive has no such file of data; name another", path));
}

static bool fail_empty(const char *path, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s: holds no file of data; name the graph's file",
                source_name(path));
}

bool open_part(const char *path, Source *source, Buffer *start, Container **container,
               Error *error) {
    size_t length = archive_path_length(path);
    Member member;
    if (length > 0) {
        if (!find_member(path, length, container, &member, error)) return false;
    } else {
        if (!open_file(path, source, start, error)) return false;
        if (!opens_container(text_in(start))) return true;
        container_close(*container);
        *container = container_open(source, start, error);
        if (!*container || !container_next(*container, &member, error)) return false;
        if (!member.name) return fail_empty(path, error);
    }
    return source_open_supplied(source, source_name(path), member.size,
                                container_supplier(*container, length == 0), error) &&
           source_read(source, CONTAINER_MAGIC_BYTES, start, error) &&
           (!opens_container(text_in(start)) ||
            refuse_unread(source->name, UNREAD_NESTED_ARCHIVE, error));
}

static bool join(const char *folder, const char *name, char path[PATH_MAX], Error *error) {
    const char *slash = text_closes_with(text_of(folder), "/") ? "" : "/";
    return snprintf(path, PATH_MAX, "%s%s%s", folder, slash, name) < PATH_MAX ||
           FAIL(error, ERROR_LIMIT,
                "%s: the path of '%s' is longer than the limit of %d bytes; shorten it", folder,
                EXCERPT(text_of(name)), PATH_MAX);
}

static bool add_part(TextList *parts, const char *path, Error *error) {
    if (text_list_count(parts) == PART_LIMIT)
        return FAIL(error, ERROR_LIMIT,
                    "%s: the graph has more than the limit of %d files; join some of them", path,
                    PART_LIMIT);
    return text_list_add(parts, (Text){path, strlen(path) + 1}, error);
}

/* Members are opened by name, so the second of two with one name would be lost. */
static bool list_members(Container *container, TextList *parts, Error *error) {
    TextList names = {0};
    char path[PATH_MAX];
    Member member;
    bool ok;
    while ((ok = container_next(container, &member, error)) && member.name &&
           (ok = join(container_name(container), member.name, path, error) &&
                 add_part(parts, path, error) &&
                 text_list_add(&names, text_of(member.name), error))) {
    }
    size_t count = text_list_count(&names);
    ok = ok && text_list_sort(&names, error) &&
         (text_list_count(&names) == count ||
          FAIL(error, ERROR_INPUT, "%s: the archive holds two files of one name; unpack it",
               container_name(container)));
    text_list_free(&names);
    return ok;
}

static bool list_names(const char *folder, TextList *names, Error *error) {
    DIR *directory = opendir(folder);
    if (!directory)
        return FAIL(error, ERROR_INPUT, "%s: cannot open the directory: %s", folder,
                    strerror(errno));
    bool ok = true;
    for (const struct dirent *entry; ok && (errno = 0, entry = readdir(directory));)
        ok = place_among(text_of(entry->d_name), ". ..") ||
             text_list_add(names, (Text){entry->d_name, strlen(entry->d_name) + 1}, error);
    ok = ok && (errno == 0 || FAIL(error, ERROR_SYSTEM, "%s: cannot read the directory: %s", folder,
                                   strerror(errno)));
    closedir(directory);
    return ok && text_list_sort(names, error);
}

static bool list_at_depth(const char *path, size_t depth, TextList *parts, TextList *left_out,
                          Error *error) {
    struct stat status;
    bool exists = strcmp(path, "-") != 0 && stat(path, &status) == 0, ok = true;
    if (exists && S_ISDIR(status.st_mode)) {
        if (depth == FOLDER_DEPTH_LIMIT)
            return FAIL(
                error, ERROR_LIMIT,
                "%s: folders are nested deeper than the limit of %d; name the graph's files", path,
                FOLDER_DEPTH_LIMIT);
        TextList names = {0};
        char inner[PATH_MAX];
        ok = list_names(path, &names, error);
        for (size_t at = 0; ok && at < text_list_count(&names); at++) {
            const char *name = text_list_get(&names, at).bytes;
            ok = may_hold_data(text_of(name))
                     ? join(path, name, inner, error) &&
                           list_at_depth(inner, depth + 1, parts, left_out, error)
                     : note_left_out(left_out, path, name, error);
        }
        text_list_free(&names);
        return ok;
    }
    /* A pipe that lies in a directory would wait for ever. */
    if (exists && depth > 0 && !S_ISREG(status.st_mode))
        return !left_out || text_list_add(left_out, text_of(path), error);
    return add_part(parts, path, error);
}

bool list_files_below(const char *path, TextList *files, Error *error) {
    return list_at_depth(path, 0, files, NULL, error);
}

static bool list_file_or_members(const char *path, TextList *parts, TextList *left_out,
                                 Error *error) {
    Container *container = NULL;
    bool ok = (source_is_stream(path) || archive_path_length(path) > 0 ||
               open_if_archive(path, &container, error)) &&
              (container ? container_list_left_out(container, left_out, error) &&
                               list_members(container, parts, error)
                         : add_part(parts, path, error));
    container_close(container);
    return ok;
}

bool list_parts(const char *path, TextList *parts, TextList *left_out, Error *error) {
    size_t before = text_list_count(parts);
    TextList files = {0};
    bool ok = list_at_depth(path, 0, &files, left_out, error);
    for (size_t at = 0; ok && at < text_list_count(&files); at++)
        ok = list_file_or_members(text_list_get(&files, at).bytes, parts, left_out, error);
    text_list_free(&files);
    return ok && (text_list_count(parts) > before || fail_empty(path, error));
}
