/* The formats that stein knows but does not read, each with a command that converts it. */
#ifndef STEIN_READ_UNREAD_H
#define STEIN_READ_UNREAD_H

#include "io/read/scan.h"

typedef enum {
    UNREAD_NONE,
    UNREAD_PARQUET,
    UNREAD_ARROW,
    UNREAD_SPREADSHEET,
    UNREAD_SQLITE,
    UNREAD_NUMPY,
    UNREAD_PICKLE,
    UNREAD_R_DATA,
    UNREAD_HDT,
    UNREAD_JSON_LD,
    UNREAD_JSON_RECORDS,
    UNREAD_JSON_LINES,
    UNREAD_JSON_ADJACENCY,
    UNREAD_OWL_XML,
    UNREAD_XML,
    UNREAD_HTML,
    UNREAD_DOT,
    UNREAD_MULTILINE_LISTS,
    UNREAD_GIT_LFS,
    UNREAD_PACKED, /* 7z and RAR */
    UNREAD_NESTED_ARCHIVE,
    UNREAD_BINARY,
} UnreadFormat;

/* By the magic number that opens the bytes. */
UnreadFormat unread_by_magic(Text start);

/* Returns false. */
bool refuse_unread(const char *file, UnreadFormat format, Error *error);

#endif
