#include "mpi/cli/advice.h"

#include "mpi/cli/complain.h"
#include "mpi/cli/grammar.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { COMMAND_SIZE = 900 };

static void put_word(FILE *out, const char *word) {
    bool is_plain = *word;
    for (const char *at = word; *at; at++)
        is_plain &= isalnum((unsigned char)*at) || strchr("+,-./:=@_%", *at);
    if (!is_plain) fputc('\'', out);
    for (const char *at = word; *at; at++) {
        if (*at == '\'') fputs("'\\'", out);
        fputc(*at, out);
    }
    fputs(is_plain ? " " : "' ", out);
}

/* The flag that a word such as "--columns" or "--columns=1,2" gives, or NULL. */
static const Flag *flag_of(const char *word) {
    size_t length = strcspn(word, "= ");
    for (size_t i = 0; strncmp(word, "--", 2) == 0 && i < FLAG_COUNT; i++)
        if (length == 2 + strlen(FLAGS[i].name) &&
            strncmp(word + 2, FLAGS[i].name, length - 2) == 0)
            return &FLAGS[i];
    return NULL;
}

/* A flag that adds to a list is not replaced by another of its name. */
static bool is_replaced(const Flag *flag, const char *options) {
    if (strstr(flag->name, "predicate") || strcmp(flag->name, "labels") == 0) return false;
    for (const char *at = options; (at = strstr(at, "--")); at += 2)
        if (flag_of(at) == flag) return true;
    return false;
}

static void put_command(FILE *out, const char *const *word, const char *options) {
    for (; *word && strcmp(*word, "--") != 0; word++) {
        const Flag *flag = flag_of(*word);
        bool is_kept = !flag || !is_replaced(flag, options);
        if (is_kept) put_word(out, *word);
        if (!flag || !flag->value || strchr(*word, '=') || !word[1]) continue;
        word++;
        if (is_kept) put_word(out, *word);
    }
    fprintf(out, "%s ", options);
    for (; *word; word++)
        put_word(out, *word);
}

void complain_with_command(const char *message, const char *const *command) {
    static const char ending[] = "; run again with ";
    const char *found = NULL;
    for (const char *at = message; (at = strstr(at, ending)); at++)
        found = at;
    char line[COMMAND_SIZE] = "";
    FILE *out = found && flag_of(found + strlen(ending)) ? fmemopen(line, sizeof line, "w") : NULL;
    if (out) {
        put_command(out, command, found + strlen(ending));
        fclose(out);
    }
    /* A command that has been cut short is of no use. */
    size_t length = strnlen(line, sizeof line);
    if (length == 0 || length + 1 >= sizeof line) {
        complain("%s", message);
    } else {
        complain("%.*s; run: %.*s", (int)(found - message), message, (int)length - 1, line);
    }
}
