#include "mpi/api/wording.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

static const struct {
    const char *flags, *library, *keywords;
} COMMANDS[] = {
    {"build --dry-run", "stein_write_estimate", "a dry run of the stein program"},
    {"run again with", "try again with", "try again with"},
    {"stein build", "stein_build", "stein.build"},
    {"stein search", "stein_search", "Index.search"},
    {"stein verify", "stein_verify", "Index.verify"},
};

typedef struct {
    Wording wording;
    char text[LONGEST_MESSAGE];
    size_t length;
} Rewording;

__attribute__((format(printf, 2, 3))) static void put(Rewording *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): a known false alarm of clang-tidy 14 */
    vsnprintf(out->text + out->length, sizeof out->text - out->length, format, arguments);
    va_end(arguments);
    out->length += strlen(out->text + out->length);
}

static bool ends_with(const Rewording *out, const char *end) {
    return out->length >= strlen(end) && strcmp(out->text + out->length - strlen(end), end) == 0;
}

/* The value that follows an option's name, and where it ends. No bytes if prose follows instead:
 * a value is quoted, is a word that the option takes, or holds more than lower-case letters. */
static Text value_after(Text name, const char **end) {
    const char *start = *end + 1;
    if (**end != ' ' || *start == '(' || *start == '-') return (Text){0};
    const char *quote = *start == '\'' ? strchr(start + 1, '\'') : NULL;
    Text value = {start + (quote != NULL),
                  quote ? (size_t)(quote - start - 1) : strcspn(start, " ;)")};
    while (!quote && value.length && strchr(",.:", start[value.length - 1]))
        value.length--;
    bool is_word = strspn(start, "abcdefghijklmnopqrstuvwxyz") >= value.length;
    if (!quote && is_word && !option_takes_word(name, value)) return (Text){0};
    *end = value.bytes + value.length + (quote != NULL);
    return value;
}

static void put_for_library(Rewording *out, Text name, Text value, bool is_switch) {
    bool is_alone = !value.bytes && !is_switch;
    if (is_alone && !ends_with(out, "more ") && !ends_with(out, "another "))
        put(out, "the option ");
    put(out, "\"%.*s\"", (int)name.length, name.bytes);
    if (is_switch) value = text_of("yes");
    if (value.bytes) put(out, " = \"%.*s\"", (int)value.length, value.bytes);
}

static void put_as_keyword(Rewording *out, Text name, Text value, bool is_switch) {
    bool is_alone = !value.bytes && !is_switch;
    if (is_alone) put(out, "`");
    for (size_t at = 0; at < name.length; at++)
        put(out, "%c", name.bytes[at] == '-' ? '_' : name.bytes[at]);
    if (!value.bytes) {
        put(out, "%s", is_alone ? "`" : "=True");
    } else if (strspn(value.bytes, "0123456789.") >= value.length && value.length) {
        put(out, "=%.*s", (int)value.length, value.bytes);
    } else {
        put(out, "=\"%.*s\"", (int)value.length, value.bytes);
    }
}

/* Each returns how many bytes at `at` it has reworded, which is 0 if they are no such thing. */

static size_t reword_option(Rewording *out, const char *at) {
    /* Within a word or behind a quote, the dashes belong to the user's data. */
    bool begins_word = out->length == 0 || ends_with(out, " ") || ends_with(out, "(");
    if (!begins_word || !string_starts_with(at, "--")) return 0;
    Text name = {at + 2, strspn(at + 2, "abcdefghijklmnopqrstuvwxyz-")};
    OptionForm form = option_form(name);
    if (form == NO_SUCH_OPTION) return 0;
    const char *end = name.bytes + name.length;
    Text value = form == OPTION_SWITCH ? (Text){0} : value_after(name, &end);
    (out->wording == WORDING_KEYWORDS ? put_as_keyword : put_for_library)(out, name, value,
                                                                          form == OPTION_SWITCH);
    return (size_t)(end - at);
}

static size_t reword_command(Rewording *out, const char *at) {
    if (out->length && (isalnum((unsigned char)out->text[out->length - 1]) || ends_with(out, ".")))
        return 0;
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
        if (!string_starts_with(at, COMMANDS[i].flags)) continue;
        put(out, "%s",
            out->wording == WORDING_KEYWORDS ? COMMANDS[i].keywords : COMMANDS[i].library);
        return strlen(COMMANDS[i].flags);
    }
    return 0;
}

void reword_message(Wording wording, char *message, size_t size) {
    if (wording == WORDING_FLAGS) return;
    Rewording out = {.wording = wording};
    for (const char *at = message; *at && out.length + 1 < sizeof out.text;) {
        size_t taken = reword_command(&out, at);
        if (!taken) taken = reword_option(&out, at);
        if (!taken) out.text[out.length++] = at[taken++];
        at += taken;
    }
    snprintf(message, size, "%s", out.text);
}
