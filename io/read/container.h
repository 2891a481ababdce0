/* Walks through the members of a ZIP or tar archive with libarchive, and unpacks nothing to disk. A
 * compressed tar is decompressed by source.h, which checks more than libarchive does. Members that
 * hold no data, such as a README, are passed over. */
#ifndef STEIN_READ_CONTAINER_H
#define STEIN_READ_CONTAINER_H

#include "io/read/scan.h"
#include "io/read/source.h"
#include "src/base/text_list.h"

enum { CONTAINER_MAGIC_BYTES = 512 };

/* Whether these first bytes of a file are those of ZIP or tar. */
bool opens_container(Text start);

/* Whether a file of a directory or an archive may hold data, by its path within that: it is not
 * hidden, not a marker such as _SUCCESS, and not documentation. */
bool may_hold_data(Text path);

/* Adds FOLDER/NAME to the list, unless that is NULL. */
bool note_left_out(TextList *paths, const char *folder, const char *name, Error *error);

typedef struct Container Container;

/* Takes over the source and the bytes that were read from it, also on failure. */
Container *container_open(Source *source, Buffer *start, Error *error);
void container_close(Container *container);

/* As the source was named. */
const char *container_name(const Container *container);

typedef struct {
    const char *name; /* NULL after the last; valid until the next call */
    uint64_t size;    /* unpacked; 0 if unknown */
} Member;

/* The next member that may hold data. At the end it also checks that the archive is whole. */
bool container_next(Container *container, Member *member, Error *error);
/* The next file of this name, whatever it may hold. */
bool container_find(Container *container, const char *name, Member *member, Error *error);

/* Has the paths of the members that container_next has passed over, and will, added to `paths`,
 * which it borrows. */
bool container_list_left_out(Container *container, TextList *paths, Error *error);

/* The bytes of the current member. With `is_only`, it is an error if another follows. */
Supplier container_supplier(Container *container, bool is_only);

#endif
