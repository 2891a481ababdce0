#include "mpi/api/options.h"

#include "io/read/decimal.h"
#include "io/write/formats.h"
#include "src/base/text.h"
#include "src/plan/methods.h"

#include <math.h>
#include <strings.h>

typedef enum {
    KIND_SWITCH,  /* bool */
    KIND_COUNT,   /* uint32_t */
    KIND_CHOICE,  /* uint32_t */
    KIND_METHOD,  /* Method */
    KIND_DECIMAL, /* OptionalDecimal */
    KIND_SIZE,    /* uint64_t */
    KIND_SECONDS, /* double */
    KIND_STRING,  /* char * */
    KIND_LIST,    /* OptionList */
} OptionKind;

typedef struct {
    const char *name;
    OptionKind kind;
    size_t offset;
    uint32_t least, most;       /* of a count */
    const char *const *choices; /* ends with NULL; of a string, the words that messages suggest */
} Option;

enum { MOST_TREES = 1000000, CHOICES_TEXT_SIZE = 128 };

static const char *const SIMD_CHOICES[] = {"auto", "portable", "avx2", "avx512", NULL};
static const char *const LAYOUT_CHOICES[] = {"auto", "shared", "routed", NULL};
static const char *const PRELOAD_CHOICES[] = {"auto", "yes", "no", NULL};
static const char *const MATCH_CHOICES[] = {"text", "best", NULL};
static const char *const WORDING_CHOICES[] = {"library", "flags", "keywords", NULL};
static const char *const SWITCH_CHOICES[] = {"no", "yes", NULL};

#define WORDS(...)                                                                                 \
    .choices = (const char *const[]) {                                                             \
        __VA_ARGS__, NULL                                                                          \
    }

#define OPTION(text, type, field) .name = (text), .kind = (type), .offset = offsetof(Options, field)

static const Option OPTIONS[] = {
    {OPTION("avoid", KIND_LIST, avoid)},
    {OPTION("base", KIND_STRING, build.read.base)},
    {OPTION("columns", KIND_STRING, build.read.columns)},
    {OPTION("decimal", KIND_STRING, build.read.decimal), WORDS("point", "comma")},
    {OPTION("delimiter", KIND_STRING, build.read.delimiter), WORDS("tab", "space")},
    {OPTION("encoding", KIND_STRING, build.read.encoding)},
    {OPTION("exclude-predicate", KIND_LIST, build.read.exclude_predicates)},
    {OPTION("force", KIND_SWITCH, build.force)},
    {OPTION("forest", KIND_SWITCH, forest)},
    {OPTION("format", KIND_CHOICE, format), .choices = OUTPUT_FORMAT_NAMES},
    {OPTION("header", KIND_STRING, build.read.header), WORDS("yes", "no")},
    {OPTION("input-format", KIND_STRING, build.read.format),
     WORDS("edges", "csv", "tsv", "triples", "sif", "adjlist", "dimacs", "stp", "metis", "mtx",
           "tntp", "graphml", "gexf", "gml", "pajek", "json", "ntriples", "nquads", "turtle",
           "trig", "rdfxml")},
    {OPTION("keep-predicate", KIND_LIST, build.read.keep_predicates)},
    {OPTION("keep-type-edges", KIND_SWITCH, build.read.keep_type_edges)},
    {OPTION("label-predicate", KIND_LIST, build.read.label_predicates)},
    {OPTION("labels", KIND_LIST, build.read.labels)},
    {OPTION("language", KIND_STRING, build.read.language)},
    {OPTION("layout", KIND_CHOICE, layout), .choices = LAYOUT_CHOICES},
    {OPTION("match", KIND_CHOICE, matching), .choices = MATCH_CHOICES},
    {OPTION("max-width", KIND_COUNT, build.max_width), .least = 1, .most = UINT16_MAX},
    {OPTION("memory", KIND_SIZE, build.memory_limit)},
    {OPTION("method", KIND_METHOD, method)},
    {OPTION("nice", KIND_SWITCH, nice)},
    {OPTION("predicate-weight", KIND_LIST, build.read.predicate_weights)},
    {OPTION("preload", KIND_CHOICE, preload), .choices = PRELOAD_CHOICES},
    {OPTION("preset", KIND_STRING, build.read.preset), WORDS("wikidata")},
    {OPTION("prizes", KIND_STRING, prizes)},
    {OPTION("resume", KIND_SWITCH, build.resume)},
    {OPTION("set-budget", KIND_SIZE, build.set_budget)},
    {OPTION("shards", KIND_COUNT, build.shards), .least = 1, .most = SHARD_LIMIT},
    {OPTION("simd", KIND_CHOICE, simd), .choices = SIMD_CHOICES},
    {OPTION("skip-bad-lines", KIND_SWITCH, build.read.skip_bad_lines)},
    {OPTION("skip-unknown", KIND_SWITCH, skip_unknown)},
    {OPTION("terminals", KIND_COUNT, build.set_order), .least = 1, .most = UINT32_MAX},
    {OPTION("terminals-from", KIND_STRING, terminals_from)},
    {OPTION("time-limit", KIND_SECONDS, time_limit)},
    {OPTION("top", KIND_COUNT, top), .least = 1, .most = MOST_TREES},
    {OPTION("tree-cost", KIND_DECIMAL, tree_cost)},
    {OPTION("type-predicate", KIND_LIST, build.read.type_predicates)},
    {OPTION("weigh-by-degree", KIND_SWITCH, build.weigh_by_degree)},
    {OPTION("weights", KIND_STRING, build.read.weights),
     WORDS("cost", "none", "strength", "confidence")},
    {OPTION("wording", KIND_CHOICE, wording), .choices = WORDING_CHOICES},
};

#define OPTIONS_END (OPTIONS + sizeof OPTIONS / sizeof *OPTIONS)

static bool refuse(const Option *option, const char *value, const char *wanted, Error *error) {
    return FAIL(error, ERROR_INPUT, "--%s takes %s, not '%s'", option->name, wanted, value);
}

static bool parse_choice(const Option *option, const char *const *choices, const char *value,
                         uint32_t *choice, Error *error) {
    char wanted[CHOICES_TEXT_SIZE] = "";
    for (uint32_t i = 0; choices[i]; i++) {
        if (strcasecmp(value, choices[i]) == 0) {
            *choice = i;
            return true;
        }
        size_t length = strlen(wanted);
        snprintf(wanted + length, sizeof wanted - length, "%s%s",
                 i == 0 ? "" : (choices[i + 1] ? ", " : " or "), choices[i]);
    }
    return refuse(option, value, wanted, error);
}

static bool parse_method(const Option *option, const char *value, Method *method, Error *error) {
    const char *choices[MAX_METHODS + 2] = {0};
    for (uint32_t i = 0; i <= MAX_METHODS; i++)
        choices[i] = method_choice(i);
    uint32_t choice = 0;
    return parse_choice(option, choices, value, &choice, error) &&
           method_by_name(choices[choice], method);
}

static bool parse_decimal(const Option *option, const char *value, OptionalDecimal *field,
                          Error *error) {
    Decimal number;
    if (decimal_parse(text_of(value), '.', &number) != DECIMAL_OK)
        return refuse(option, value, "a number that is not negative", error);
    *field = (OptionalDecimal){true, number};
    return true;
}

/* The number that `value` begins with, or NaN; unlike strtod, this ignores the locale. */
static double leading_number(const char *value, const char **unit) {
    size_t length = strspn(value, "0123456789.");
    if (length && (value[length] | ' ') == 'e' && value[length + 1])
        length += 1 + strspn(value + length + 1, "+-0123456789");
    *unit = value + length + (value[length] == ' ');
    Decimal number;
    if (decimal_parse((Text){value, length}, '.', &number) != DECIMAL_OK) return NAN;
    return (double)number.digits * pow(10, number.exponent);
}

static bool parse_count(const Option *option, const char *value, uint32_t *count, Error *error) {
    const char *unit = NULL;
    double number = leading_number(value, &unit);
    if (*unit || !(number >= option->least && number <= option->most) || number != floor(number))
        return FAIL(error, ERROR_INPUT, "--%s takes a whole number from %u to %u, not '%s'",
                    option->name, option->least, option->most, value);
    *count = (uint32_t)number;
    return true;
}

static bool parse_size(const Option *option, const char *value, uint64_t *size, Error *error) {
    static const char prefixes[] = "kmgtp";
    const char *unit = NULL;
    double number = leading_number(value, &unit);
    const char *prefix = *unit ? strchr(prefixes, *unit | ' ') : NULL;
    if (prefix) {
        number = ldexp(number, 10 * (int)(prefix - prefixes + 1));
        unit += 1 + (unit[1] == 'i');
    }
    if ((*unit && strcasecmp(unit, "B") != 0) || !(number >= 1 && number < 0x1p62))
        return refuse(option, value, "a size such as 512M or 1.5G", error);
    *size = (uint64_t)number;
    return true;
}

static bool parse_seconds(const Option *option, const char *value, double *seconds, Error *error) {
    const char *unit = NULL;
    double number = leading_number(value, &unit);
    if ((*unit && strcmp(unit, "s") != 0) || !isfinite(number))
        return refuse(option, value, "a number of seconds such as 10 or 0.5", error);
    *seconds = fmax(number, 1e-9); /* a limit of 0 asks for the first tree there is */
    return true;
}

static bool set_string(char **field, const char *value, Error *error) {
    char *copy = string_copy(value, error);
    if (!copy) return false;
    deallocate(*field);
    *field = copy;
    return true;
}

static bool add_to_list(OptionList *list, const char *value, Error *error) {
    char **items = NULL;
    if (!ALLOCATE_ZEROED(items, list->count + 1, error) ||
        !set_string(&items[list->count], value, error)) {
        deallocate(items);
        return false;
    }
    if (list->count) memcpy(items, list->items, list->count * sizeof *items);
    deallocate((void *)list->items);
    *list = (OptionList){(const char *const *)items, list->count + 1};
    return true;
}

static void reset(const Option *option, void *field) {
    static const size_t sizes[] = {[KIND_SWITCH] = sizeof(bool),
                                   [KIND_COUNT] = sizeof(uint32_t),
                                   [KIND_CHOICE] = sizeof(uint32_t),
                                   [KIND_SIZE] = sizeof(uint64_t),
                                   [KIND_SECONDS] = sizeof(double),
                                   [KIND_STRING] = sizeof(char *),
                                   [KIND_LIST] = sizeof(OptionList),
                                   [KIND_METHOD] = sizeof(Method),
                                   [KIND_DECIMAL] = sizeof(OptionalDecimal)};
    if (option->kind == KIND_STRING) deallocate(*(char **)field);
    if (option->kind == KIND_LIST) {
        const OptionList *list = field;
        for (size_t i = 0; i < list->count; i++)
            deallocate((void *)list->items[i]);
        deallocate((void *)list->items);
    }
    memset(field, 0, sizes[option->kind]);
}

static bool assign(const Option *option, void *field, const char *value, Error *error) {
    uint32_t choice = 0;
    switch (option->kind) {
    case KIND_SWITCH:
        if (!parse_choice(option, SWITCH_CHOICES, value, &choice, error)) return false;
        *(bool *)field = choice;
        return true;
    case KIND_COUNT:
        return parse_count(option, value, field, error);
    case KIND_CHOICE:
        return parse_choice(option, option->choices, value, field, error);
    case KIND_METHOD:
        return parse_method(option, value, field, error);
    case KIND_DECIMAL:
        return parse_decimal(option, value, field, error);
    case KIND_SIZE:
        return parse_size(option, value, field, error);
    case KIND_SECONDS:
        return parse_seconds(option, value, field, error);
    case KIND_STRING:
        return set_string(field, value, error);
    default:
        return add_to_list(field, value, error);
    }
}

static const Option *find_option(Text name) {
    for (const Option *option = OPTIONS; option < OPTIONS_END; option++)
        if (text_equal(name, text_of(option->name))) return option;
    return NULL;
}

bool options_set(Options *options, const char *name, const char *value, Error *error) {
    const Option *option = find_option(text_of(name));
    if (!option) return FAIL(error, ERROR_INPUT, "there is no option '%s'", name);
    void *field = (char *)options + option->offset;
    if (value) return assign(option, field, value, error);
    reset(option, field);
    return true;
}

OptionForm option_form(Text name) {
    const Option *option = find_option(name);
    return !option                       ? NO_SUCH_OPTION
           : option->kind == KIND_SWITCH ? OPTION_SWITCH
                                         : OPTION_WITH_VALUE;
}

static const char *word_of(const Option *option, uint32_t number) {
    if (option->kind == KIND_METHOD) return method_choice(number);
    return option->choices ? option->choices[number] : NULL;
}

bool option_takes_word(Text name, Text word) {
    const Option *option = find_option(name);
    for (uint32_t number = 0; option && word_of(option, number); number++)
        if (text_equal(word, text_of(word_of(option, number)))) return true;
    return false;
}

void options_free(Options *options) {
    for (const Option *option = OPTIONS; option < OPTIONS_END; option++)
        reset(option, (char *)options + option->offset);
}
