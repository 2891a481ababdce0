/* The options of a context, set by the names that the command line uses. */
#ifndef STEIN_API_OPTIONS_H
#define STEIN_API_OPTIONS_H

#include "mpi/build/build.h"
#include "src/query/query.h"

typedef enum { LAYOUT_AUTO, LAYOUT_SHARED, LAYOUT_ROUTED } Layout;
typedef enum { PRELOAD_AUTO, PRELOAD_YES, PRELOAD_NO } Preload;

typedef enum { MATCH_TEXT, MATCH_BEST } Matching;
typedef enum { WORDING_LIBRARY, WORDING_FLAGS, WORDING_KEYWORDS } Wording;

typedef struct {
    bool is_set;
    Decimal value;
} OptionalDecimal;

/* Zeroed means the defaults. Strings and lists, also those in `build.read`, are owned. */
typedef struct {
    BuildOptions build; /* but for the reporter; a memory limit of 0 is the default one */
    Method method;
    uint32_t simd, format, layout, preload, matching, wording; /* values of the enums so named */
    uint32_t top;
    double time_limit;                   /* 0 for none */
    const char *prizes, *terminals_from; /* paths */
    OptionList avoid;
    OptionalDecimal tree_cost;
    bool forest, skip_unknown, nice;
} Options;

/* A NULL value restores the default. After a failure the option is as it was. */
bool options_set(Options *options, const char *name, const char *value, Error *error);
void options_free(Options *options);

typedef enum { NO_SUCH_OPTION, OPTION_SWITCH, OPTION_WITH_VALUE } OptionForm;

OptionForm option_form(Text name);
/* Whether a word is among those that the option takes as its value. */
bool option_takes_word(Text name, Text word);

#endif
