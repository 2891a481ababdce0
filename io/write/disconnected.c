#include "io/write/disconnected.h"

#include "io/write/escape.h"

enum { SIDES_SHOWN = 12, SIDES_BYTES = 620 };

static void put_side(TextBuffer *buffer, const Indices *sides, uint32_t side, const TextList *words,
                     size_t room) {
    size_t end = buffer->text.count + room, left_out = 0;
    for (uint32_t group = side; group < sides->count; group++) {
        if (sides->items[group] != side) continue;
        Text word = text_list_get(words, group), shown = text_clipped(word, room);
        if (group != side && buffer->text.count + word.length > end) {
            left_out++;
            continue;
        }
        append_string(buffer, group == side ? "{" : ", ");
        append_text(buffer, shown);
        if (shown.length < word.length) append_string(buffer, "...");
    }
    if (left_out) {
        append_string(buffer, " and ");
        append_count(buffer, left_out, "other", "others");
    }
    append_string(buffer, "}");
}

static bool explain_sides(const Indices *sides, const TextList *words, bool avoids, Error *error) {
    size_t total = 0, seen = 0;
    for (uint32_t group = 0; group < sides->count; group++)
        total += sides->items[group] == group;
    size_t shown = total < SIDES_SHOWN ? total : SIDES_SHOWN;
    TextBuffer buffer = {.error = error};
    if (avoids) append_string(&buffer, "without the avoided vertices, ");
    append_string(&buffer, total > 1 ? "the terminals lie in different components: "
                                     : "no component holds a member of each of ");
    for (uint32_t group = 0; group < sides->count && seen < shown; group++) {
        if (sides->items[group] != group) continue;
        if (seen++) append_string(&buffer, seen == total ? " and " : ", ");
        put_side(&buffer, sides, group, words, SIDES_BYTES / shown);
    }
    if (shown < total) {
        append_string(&buffer, " and ");
        append_count(&buffer, total - shown, "other component", "other components");
    }
    append_string(&buffer, "; --forest gives a tree in each component");
    Text message = text_in(&buffer.text);
    error_set(error, ERROR_NONE, "%.*s", (int)message.length, message.bytes);
    text_buffer_free(&buffer);
    return !buffer.failed;
}

bool explain_disconnected(const Resolution *resolution, const Indices *sides, Error *problem) {
    const Question *question = resolution->question;
    Indices required = {.items = sides->items,
                        .count = count_min(sides->count, resolution->role_first[ROLE_PRIZED])};
    TextList words = {0};
    bool ok = true;
    /* A group is shown by its first word. */
    for (size_t at = 0; ok && at < required.count; at++) {
        size_t group = resolution->origins.items[at].group;
        size_t first = question_first_word(question, group);
        Text word = text_list_get(&question->words, first);
        ok = buffer_append(&words.bytes, word.bytes, word.length, problem) &&
             text_list_add(&words,
                           text_of(question->groups.items[group].end > first + 1 ? ",..." : ""),
                           problem);
    }
    ok = ok && explain_sides(&required, &words, resolution->avoided.count > 0, problem);
    text_list_free(&words);
    return ok;
}
