/* The commands and flags, as tables that both the parser and the help read. */
#ifndef STEIN_CLI_GRAMMAR_H
#define STEIN_CLI_GRAMMAR_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    COMMAND_BUILD,
    COMMAND_QUERY,
    COMMAND_SEARCH,
    COMMAND_SOLVE,
    COMMAND_INFO,
    COMMAND_VERIFY,
    COMMAND_EXPORT,
    COMMAND_COUNT, /* also stands for no command */
} CommandId;

typedef struct {
    const char *name, *operands, *summary, *details, *examples;
} Command;

extern const Command COMMANDS[COMMAND_COUNT];

/* What the program does with a flag. */
typedef enum {
    FLAG_FOR_LIBRARY, /* passes it to stein_set */
    FLAG_BATCH,
    FLAG_DRY_RUN,
    FLAG_FORMAT,
    FLAG_HELP,
    FLAG_JSON,
    FLAG_LIST,
    FLAG_OUTPUT,
    FLAG_PRIZES,
    FLAG_QUIET,
    FLAG_STATS,
    FLAG_TERMINALS_FROM,
} FlagRole;

typedef struct {
    const char *name;
    const char *value; /* what the help calls it; NULL for a switch */
    unsigned commands; /* a bit for each CommandId */
    FlagRole role;
    const char *help;
} Flag;

extern const Flag FLAGS[];
extern const size_t FLAG_COUNT;

static inline bool flag_serves(const Flag *flag, CommandId command) {
    return flag->commands >> command & 1;
}

#endif
