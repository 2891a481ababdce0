#include "io/read/container.h"

#include "io/read/shared_library.h"
#include "io/read/unread.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <unistd.h>

/* clang-format off */
#define ARCHIVE_FUNCTIONS(F) \
    F(archive_read_new) F(archive_read_free) F(archive_read_support_format_tar) \
    F(archive_read_support_format_zip_seekable) F(archive_read_support_format_zip_streamable) \
    F(archive_read_open) F(archive_read_open_fd) F(archive_read_next_header) \
    F(archive_read_data) F(archive_read_header_position) F(archive_filter_bytes) \
    F(archive_error_string) F(archive_entry_pathname) F(archive_entry_filetype) \
    F(archive_entry_size) F(archive_entry_hardlink)
/* clang-format on */

enum { BLOCK_BYTES = 1 << 16 };

struct Container {
    struct {
        ARCHIVE_FUNCTIONS(FUNCTION_MEMBER)
    } library;
    struct archive *archive;
    char *name;
    Source source;
    Buffer block;    /* that libarchive is reading, or at first the one that it is to begin with */
    locale_t locale; /* UTF-8, in which libarchive gives the names of members; may be NULL */
    Error fault;     /* of the source */
    TextList passed_over, *left_out; /* the first until the second is given */
    bool is_zip, has_begun, is_only;
};

static bool opens_zip(Text start) {
    return text_starts_with(start, text_of("PK\3\4")) || text_starts_with(start, text_of("PK\5\6"));
}

bool opens_container(Text start) {
    enum { TAR_MAGIC = 257 };
    return opens_zip(start) || (start.length > TAR_MAGIC && start.bytes[TAR_MAGIC - 1] == '\0' &&
                                text_starts_with(text_after(start, TAR_MAGIC), text_of("ustar")));
}

bool may_hold_data(Text path) {
    const char *slash = memrchr(path.bytes, '/', path.length),
               *dot = memrchr(path.bytes, '.', path.length);
    Text name = slash ? text_between(slash + 1, text_end(path)) : path, stem = {name.bytes, 0};
    while (stem.length < name.length && !is_one_of(name.bytes[stem.length], ".-_"))
        stem.length++;
    bool is_hidden =
        text_opens_with(path, "._") || text_holds(path, "/.") || text_holds(path, "/_");
    /* KONECT describes its graph in meta.NAME, and its vertices in ent.NAME. */
    bool is_about = place_among(stem, "readme license licence copying changelog") ||
                    is_word(name, "citation") || starts_with_word(name, "meta.") ||
                    starts_with_word(name, "ent.");
    return !is_hidden && !is_about &&
           !(dot &&
             place_among(text_between(dot + 1, text_end(path)),
                         "md rst html htm pdf png jpg svg bib cff crc md5 sha1 sha256 stein"));
}

bool note_left_out(TextList *paths, const char *folder, const char *name, Error *error) {
    return !paths ||
           (buffer_append(&paths->bytes, folder, strlen(folder), error) &&
            buffer_append(&paths->bytes, "/", !text_closes_with(text_of(folder), "/"), error) &&
            text_list_add(paths, text_of(name), error));
}

static la_ssize_t supply_block(struct archive *archive, void *context, const void **bytes) {
    (void)archive;
    Container *container = context;
    if (container->has_begun) container->block.count = 0;
    container->has_begun = true;
    if (!source_read(&container->source, BLOCK_BYTES, &container->block, &container->fault))
        return -1;
    *bytes = container->block.items;
    return (la_ssize_t)container->block.count;
}

static bool fail_archive(Container *container, const char *cause, Error *error) {
    if (container->fault.kind != ERROR_NONE) {
        *error = container->fault;
        return false;
    }
    if (!cause) cause = container->library.archive_error_string(container->archive);
    return !source_find_damage(&container->source, error) &&
           FAIL(error, ERROR_INPUT,
                "%s: the %s archive is truncated, corrupt or encrypted (%s); fetch or write the "
                "file again",
                container->name, container->is_zip ? "ZIP" : "tar",
                EXCERPT(text_of(cause ? cause : "no cause is given")));
}

/* A ZIP file is read by the directory at its end where it can be, so that a truncated one fails. */
static bool start_reading(Container *container, Error *error) {
    const Source *source = &container->source;
    struct archive *archive = container->archive = container->library.archive_read_new();
    if (!archive)
        return FAIL(error, ERROR_MEMORY, "%s: out of memory for libarchive", container->name);
    bool is_seekable =
        source->size > 0 && !source->codec && lseek(source->descriptor, 0, SEEK_SET) == 0;
    if (!container->is_zip)
        container->library.archive_read_support_format_tar(archive);
    else if (is_seekable)
        container->library.archive_read_support_format_zip_seekable(archive);
    else
        container->library.archive_read_support_format_zip_streamable(archive);
    int code =
        is_seekable
            ? container->library.archive_read_open_fd(archive, source->descriptor, BLOCK_BYTES)
            : container->library.archive_read_open(archive, container, NULL, supply_block, NULL);
    return code == ARCHIVE_OK ||
           fail_archive(container, container->is_zip ? "it has no directory at its end" : NULL,
                        error);
}

Container *container_open(Source *source, Buffer *start, Error *error) {
    Container *container = NULL;
    if (ALLOCATE_ZEROED(container, 1, error)) {
        *container = (Container){.name = string_copy(source->name, error),
                                 .source = *source,
                                 .block = *start,
                                 .is_zip = opens_zip(text_in(start)),
                                 .locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL)};
        container->source.name = container->name;
        container->left_out = &container->passed_over;
    } else {
        source_close(source);
        deallocate(start->items);
    }
    *source = (Source){0};
    *start = (Buffer){0};
    if (container && container->name &&
        load_functions(container->name, LIBRARY_DIRECTORY, "libarchive.so.13",
                       ARCHIVE_FUNCTIONS(FUNCTION_NAME), &container->library, error) &&
        start_reading(container, error))
        return container;
    container_close(container);
    return NULL;
}

void container_close(Container *container) {
    if (!container) return;
    if (container->archive) container->library.archive_read_free(container->archive);
    if (container->locale) freelocale(container->locale);
    source_close(&container->source);
    deallocate(container->block.items);
    text_list_free(&container->passed_over);
    deallocate(container->name);
    deallocate(container);
}

const char *container_name(const Container *container) {
    return container->name;
}

/* libarchive accepts a tar that is cut between members, and stops before the checksum of its
 * compression. */
static bool check_end(Container *container, Error *error) {
    if (!container->is_zip && container->library.archive_read_header_position(container->archive) ==
                                  container->library.archive_filter_bytes(container->archive, 0))
        return fail_archive(container, "it lacks the blocks that end one", error);
    return !source_find_damage(&container->source, error);
}

typedef enum { ENTRY_FILE, ENTRY_FOLDER, ENTRY_OTHER } EntryKind;

/* The name is NULL after the last entry. */
static bool next_entry(Container *container, Member *member, EntryKind *kind, Error *error) {
    struct archive_entry *entry;
    locale_t before = uselocale(container->locale);
    int code = container->library.archive_read_next_header(container->archive, &entry);
    bool found = code == ARCHIVE_OK || code == ARCHIVE_WARN;
    *member = (Member){found ? container->library.archive_entry_pathname(entry) : NULL, 0};
    mode_t type = found ? container->library.archive_entry_filetype(entry) : 0;
    *kind = type == AE_IFDIR ? ENTRY_FOLDER : ENTRY_OTHER;
    if (type == AE_IFREG && !container->library.archive_entry_hardlink(entry)) *kind = ENTRY_FILE;
    uselocale(before);
    if (code == ARCHIVE_EOF) return check_end(container, error);
    if (!member->name) return fail_archive(container, NULL, error);
    member->size = (uint64_t)container->library.archive_entry_size(entry);
    while (string_starts_with(member->name, "./") || string_starts_with(member->name, "../") ||
           *member->name == '/')
        member->name = strchr(member->name, '/') + 1;
    return true;
}

static bool is_of_spreadsheet(const char *name) {
    return place_among(text_of(name), "[content_types].xml mimetype") ||
           string_starts_with(name, "xl/") || string_starts_with(name, "docProps/");
}

bool container_next(Container *container, Member *member, Error *error) {
    for (EntryKind kind; next_entry(container, member, &kind, error);) {
        if (!member->name) return true;
        if (container->is_zip && is_of_spreadsheet(member->name))
            return refuse_unread(container->name, UNREAD_SPREADSHEET, error);
        if (kind == ENTRY_FOLDER || !*member->name) continue;
        if (kind == ENTRY_FILE && may_hold_data(text_of(member->name))) return true;
        if (!note_left_out(container->left_out, container->name, member->name, error)) break;
    }
    return false;
}

bool container_find(Container *container, const char *name, Member *member, Error *error) {
    for (EntryKind kind; next_entry(container, member, &kind, error);)
        if (!member->name || (kind == ENTRY_FILE && strcmp(member->name, name) == 0)) return true;
    return false;
}

bool container_list_left_out(Container *container, TextList *paths, Error *error) {
    container->left_out = paths;
    for (size_t at = 0; at < text_list_count(&container->passed_over); at++)
        if (!text_list_add(paths, text_list_get(&container->passed_over, at), error)) return false;
    return true;
}

static bool check_is_last(Container *container, Error *error) {
    Member next;
    return container_next(container, &next, error) &&
           (!next.name ||
            FAIL(error, ERROR_INPUT,
                 "%s: the archive holds several files, such as '%s'; name one of them as "
                 "ARCHIVE/MEMBER, for which the archive must be a file and no pipe",
                 container->name, EXCERPT(text_of(next.name))));
}

static bool read_member(void *context, size_t count, Buffer *bytes, Error *error) {
    Container *container = context;
    size_t goal = bytes->count + count;
    if (!VECTOR_RESERVE(bytes, goal, error)) return false;
    while (bytes->count < goal) {
        la_ssize_t got = container->library.archive_read_data(
            container->archive, bytes->items + bytes->count, goal - bytes->count);
        if (got < 0) return fail_archive(container, NULL, error);
        if (got == 0) return !container->is_only || check_is_last(container, error);
        bytes->count += (size_t)got;
    }
    return true;
}

Supplier container_supplier(Container *container, bool is_only) {
    container->is_only = is_only;
    return (Supplier){container, read_member};
}
