#include "mpi/cli/arguments.h"

#include "mpi/cli/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define REFUSE(arguments, ...) (snprintf((arguments)->problem, PROBLEM_SIZE, __VA_ARGS__), false)

static bool is(const char *word, const char *wanted) {
    return strcmp(word, wanted) == 0;
}

bool wants_format(const Arguments *arguments, const char *format) {
    return is(arguments->format, format);
}

static bool find_command(Arguments *arguments, const char *word) {
    Spelling nearest = spelling_of(word, strlen(word));
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        if (is(word, COMMANDS[id].name)) {
            arguments->command = id;
            return true;
        }
        spelling_consider(&nearest, COMMANDS[id].name);
    }
    if (nearest.best)
        return REFUSE(arguments, "unknown command '%s'; did you mean '%s'?", word, nearest.best);
    if (word[0] == '-')
        return REFUSE(arguments, "a command must come before '%s'; see 'stein --help'", word);
    return REFUSE(arguments, "unknown command '%s'; see 'stein --help'", word);
}

static bool find_flag(Arguments *arguments, const char *word, const Flag **found) {
    const char *command = COMMANDS[arguments->command].name, *name = word + strspn(word, "-");
    size_t length = strcspn(name, "=");
    Spelling nearest = spelling_of(name, length);
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        *found = &FLAGS[i];
        bool serves = flag_serves(*found, arguments->command);
        if (name == word + 2 && strncmp(name, FLAGS[i].name, length) == 0 && !FLAGS[i].name[length])
            return serves || REFUSE(arguments, "'%s' takes no --%s; see 'stein %s --help'", command,
                                    FLAGS[i].name, command);
        if (serves) spelling_consider(&nearest, FLAGS[i].name);
    }
    if (nearest.best)
        return REFUSE(arguments, "unknown option '%s'; did you mean '--%s'?", word, nearest.best);
    return REFUSE(arguments,
                  "unknown option '%s'; see 'stein %s --help', or put '--' before a name that "
                  "begins with a dash",
                  word, command);
}

static bool set_option(Arguments *arguments, stein_context *context, const char *name,
                       const char *value) {
    return stein_set(context, name, value) == STEIN_OK ||
           REFUSE(arguments, "%s", stein_message(context));
}

static bool set_format(Arguments *arguments, stein_context *context, const char *format) {
    arguments->format = format;
    /* Graphviz draws the picture from the library's DOT. */
    return set_option(arguments, context, "format", is(format, "svg") ? "dot" : format);
}

static bool set_once(Arguments *arguments, const char **field, const char *flag, const char *path) {
    if (*field) return REFUSE(arguments, "%s is given twice", flag);
    *field = path;
    return *path || REFUSE(arguments, "%s needs a path, but got an empty one", flag);
}

static bool apply_flag(Arguments *arguments, stein_context *context, const Flag *flag,
                       const char *value) {
    switch (flag->role) {
    case FLAG_FOR_LIBRARY:
        return set_option(arguments, context, flag->name, value);
    case FLAG_FORMAT:
        return set_format(arguments, context, value);
    case FLAG_JSON:
        return set_format(arguments, context, "json");
    case FLAG_BATCH:
        return set_once(arguments, &arguments->batch, "--batch", value);
    case FLAG_PRIZES:
        return set_once(arguments, &arguments->prizes, "--prizes", value) &&
               set_option(arguments, context, flag->name, value);
    case FLAG_TERMINALS_FROM:
        return set_once(arguments, &arguments->terminals_from, "--terminals-from", value) &&
               set_option(arguments, context, flag->name, value);
    case FLAG_OUTPUT:
        return set_once(arguments, &arguments->output, "--output", value);
    default:
        arguments->dry_run |= flag->role == FLAG_DRY_RUN;
        arguments->help |= flag->role == FLAG_HELP;
        arguments->list |= flag->role == FLAG_LIST;
        arguments->quiet |= flag->role == FLAG_QUIET;
        arguments->stats |= flag->role == FLAG_STATS;
        return true;
    }
}

/* Takes the flag at `*cursor` and its value, and leaves the cursor on the last word it used. */
static bool take_flag(Arguments *arguments, stein_context *context, char ***cursor) {
    const char *word = is(**cursor, "-h") ? "--help" : **cursor;
    if (is(word, "-o")) {
        bool builds = arguments->command == COMMAND_BUILD;
        if (!*++*cursor) return REFUSE(arguments, "-o needs a path");
        return set_once(arguments, builds ? &arguments->index : &arguments->output, "-o", **cursor);
    }
    const Flag *flag = NULL;
    if (!find_flag(arguments, word, &flag)) return false;
    const char *equals = strchr(word, '=');
    if (!flag->value && equals) return REFUSE(arguments, "--%s takes no value", flag->name);
    const char *value = !flag->value ? "yes" : equals ? equals + 1 : *++*cursor;
    if (!value) return REFUSE(arguments, "--%s needs a value: %s", flag->name, flag->value);
    return apply_flag(arguments, context, flag, value);
}

/* "-" is standard input, and a negative number is a name. */
static bool looks_like_flag(const char *word) {
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

static bool refuse_usage(Arguments *arguments, const char *cause) {
    const Command *command = &COMMANDS[arguments->command];
    return REFUSE(arguments, "%s; usage: stein %s %s", cause, command->name, command->operands);
}

static bool check_build(Arguments *arguments) {
    if (!arguments->index && !arguments->dry_run) {
        arguments->index = arguments->output;
        arguments->output = NULL;
    }
    if (arguments->operand_count == 0) return refuse_usage(arguments, "no graph file is given");
    return arguments->index || arguments->dry_run ||
           refuse_usage(arguments, "no place for the index is given");
}

static bool check_questions(Arguments *arguments) {
    bool asks = arguments->operand_count > 1, searches = arguments->command == COMMAND_SEARCH;
    if (arguments->batch && (asks || arguments->list))
        return REFUSE(arguments, "--batch takes all queries from its file, so it cannot go with %s",
                      asks ? "more of them on the command line" : "--list");
    if (arguments->batch && wants_format(arguments, "svg"))
        return REFUSE(arguments, "a picture shows one query; for a batch use --format dot");
    bool has_list = !arguments->list && (arguments->prizes || arguments->terminals_from);
    return asks || arguments->batch || has_list ||
           refuse_usage(arguments, searches ? "no keyword is given" : "no terminal is given");
}

static bool is_standard_input(const char *path) {
    return path && is(path, "-");
}

static bool check_operands(Arguments *arguments) {
    CommandId command = arguments->command;
    const char *graph =
        command == COMMAND_SOLVE && arguments->operand_count ? arguments->operands[0] : NULL;
    if (is_standard_input(graph) + is_standard_input(arguments->batch) +
            is_standard_input(arguments->prizes) + is_standard_input(arguments->terminals_from) >
        1)
        return REFUSE(arguments,
                      "standard input is given for two things; put one of them in a file");
    bool asks = command == COMMAND_QUERY || command == COMMAND_SEARCH;
    bool gives_trees = (asks && !arguments->list) || command == COMMAND_SOLVE;
    if (!gives_trees && !wants_format(arguments, "text") && !wants_format(arguments, "json") &&
        !(arguments->list && wants_format(arguments, "csv")))
        return REFUSE(arguments, "--format %s is for trees; use text or json", arguments->format);
    if (command == COMMAND_BUILD) return check_build(arguments);
    if (arguments->operand_count == 0)
        return refuse_usage(arguments, command == COMMAND_SOLVE ? "no graph file is given"
                                                                : "no index is given");
    if (asks) return check_questions(arguments);
    return command == COMMAND_SOLVE || arguments->operand_count == 1 ||
           refuse_usage(arguments, "more than one index is given");
}

bool parse_arguments(int argc, char **argv, stein_context *context, Arguments *arguments) {
    *arguments =
        (Arguments){.command = COMMAND_COUNT, .words = (const char *const *)argv, .format = "text"};
    if (!set_option(arguments, context, "wording", "flags")) return false;
    if (argc < 2) return REFUSE(arguments, "no command is given; see 'stein --help'");
    arguments->version = is(argv[1], "--version") || is(argv[1], "version");
    arguments->help = is(argv[1], "--help") || is(argv[1], "-h") || is(argv[1], "help");
    if (arguments->version) return true;
    if (arguments->help) return argc == 2 || find_command(arguments, argv[2]);
    if (!find_command(arguments, argv[1])) return false;

    arguments->operands = calloc((size_t)argc, sizeof *arguments->operands);
    if (!arguments->operands) return REFUSE(arguments, "out of memory");
    bool flags_ended = false;
    for (char **cursor = argv + 2; *cursor && !arguments->help; cursor++) {
        if (flags_ended || !looks_like_flag(*cursor)) {
            arguments->operands[arguments->operand_count++] = *cursor;
        } else if (is(*cursor, "--")) {
            flags_ended = true;
        } else if (!take_flag(arguments, context, &cursor)) {
            return false;
        }
    }
    return arguments->help || check_operands(arguments);
}

void free_arguments(Arguments *arguments) {
    free(arguments->operands);
}
