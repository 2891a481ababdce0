/* Failures as values. A function that can fail returns false (or NULL) and fills an Error. */
#ifndef STEIN_BASE_ERROR_H
#define STEIN_BASE_ERROR_H

#include <stdbool.h>

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,   /* wrong usage or input */
    ERROR_LIMIT,   /* past the memory limit or another stated limit */
    ERROR_MEMORY,  /* an allocation failed */
    ERROR_CEILING, /* an allocation would have passed the memory limit */
    ERROR_SYSTEM,  /* the filesystem or the network failed */
    ERROR_DAMAGED, /* the index is damaged, or of a later format */
} ErrorKind;

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
    ErrorKind kind;
    char message[ERROR_MESSAGE_SIZE];
} Error;

static inline bool error_is_of_memory(const Error *error) {
    return error->kind == ERROR_MEMORY || error->kind == ERROR_CEILING;
}

/* Replaces what `error` holds. The arguments may include its own message. */
void error_set(Error *error, ErrorKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For `return FAIL(...)`. A macro, so that analysers see that it is false. */
#define FAIL(error, kind, ...) (error_set((error), (kind), __VA_ARGS__), false)

#endif
