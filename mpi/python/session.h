/* What the Python package cannot do through ctypes alone: stop a call on Ctrl-C, and hear the
 * library's messages without taking the interpreter's lock. It needs no header of Python's, so one
 * binary serves every version. stein/_native.py declares the same to ctypes. */
#ifndef STEIN_PYTHON_SESSION_H
#define STEIN_PYTHON_SESSION_H

#include "mpi/python/pack.h"

/* A context, and what it has made. Python reads and writes these fields between calls. */
typedef struct {
    stein_context *context;
    stein_index *index; /* NULL until one is built or opened */
    Bytes trees;        /* of the last query, packed */
    Bytes messages;     /* each is 'W' for a warning or 'N' for a note, its text, and a 0 */
} Session;

/* Flags of a call. Only Python's main thread may give HEED_CTRL_C. */
enum { HEED_CTRL_C = 1, SEARCH = 2 };

/* Takes over the context. NULL if memory ran out. */
STEIN_API Session *session_create(stein_context *context);
STEIN_API void session_free(Session *session);

/* stein_query or stein_search, and with `prizes`, their variants. `words` holds `word_count`
 * strings, one after the other. If there is no memory for the trees, none are left. */
STEIN_API stein_status session_ask(Session *session, int flags, size_t count, size_t word_count,
                                   const char *words, const size_t *group_sizes,
                                   const double *prizes);
STEIN_API stein_status session_verify(Session *session, int flags);

/* What stein_write_info writes, as a note. */
STEIN_API stein_status session_describe(Session *session);

/* These two are for another thread than the one that builds. A build that has not begun yet is
 * stopped too. */
STEIN_API void session_stop(Session *session);
STEIN_API void session_progress(Session *session, char *text, size_t size);

#endif
