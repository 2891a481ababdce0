#include "src/index/names/shortlist.h"

#include "src/team/texts.h"

enum { SCORE_BYTES = 4, LONGEST_COMPARED = 64, SHORT_WORD = 5, UNSORTED_ENTRIES = 1024 };

static unsigned least(unsigned a, unsigned b) {
    return a < b ? a : b;
}

/* The restricted Damerau-Levenshtein distance, row by row, or TOO_FAR once it exceeds `limit`. */
static unsigned edit_distance(Text a, Text b, unsigned limit) {
    unsigned rows[3][LONGEST_COMPARED + 1];
    for (unsigned j = 0; j <= b.length; j++)
        rows[0][j] = j;
    for (unsigned i = 1; i <= a.length; i++) {
        unsigned *row = rows[i % 3], *above = rows[(i + 2) % 3], *second = rows[(i + 1) % 3];
        unsigned best = row[0] = i;
        for (unsigned j = 1; j <= b.length; j++) {
            row[j] = least(least(row[j - 1], above[j]) + 1,
                           above[j - 1] + (a.bytes[i - 1] != b.bytes[j - 1]));
            if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] &&
                a.bytes[i - 2] == b.bytes[j - 1])
                row[j] = least(row[j], second[j - 2] + 1);
            best = least(best, row[j]);
        }
        if (best > limit) return TOO_FAR;
    }
    unsigned distance = rows[a.length % 3][b.length];
    return distance > limit ? TOO_FAR : distance;
}

unsigned spelling_distance(Text wanted, Text text) {
    unsigned limit = wanted.length <= 1 ? 0 : wanted.length <= SHORT_WORD ? 1 : 2;
    if (text.length + limit < wanted.length || wanted.length + limit < text.length) return TOO_FAR;
    while (wanted.length && text.length && wanted.bytes[0] == text.bytes[0]) {
        wanted = text_after(wanted, 1);
        text = text_after(text, 1);
    }
    while (wanted.length && text.length &&
           wanted.bytes[wanted.length - 1] == text.bytes[text.length - 1]) {
        wanted.length--;
        text.length--;
    }
    return text.length > LONGEST_COMPARED ? TOO_FAR : edit_distance(wanted, text, limit);
}

static bool keep_best(Shortlist *list, Error *error) {
    TextList *entries = &list->entries;
    if (!text_list_sort(entries, error)) return false;
    if (text_list_count(entries) > list->limit) {
        entries->ends.count = list->limit;
        entries->bytes.count = entries->ends.items[list->limit - 1];
    }
    return true;
}

bool shortlist_offer(Shortlist *list, uint32_t score, Text text, Error *error) {
    unsigned char big_endian[SCORE_BYTES];
    for (int at = 0; at < SCORE_BYTES; at++)
        big_endian[at] = (unsigned char)(score >> 8 * (SCORE_BYTES - 1 - at));
    return buffer_append(&list->entries.bytes, big_endian, SCORE_BYTES, error) &&
           text_list_add(&list->entries, text, error) &&
           (shortlist_count(list) < list->limit + UNSORTED_ENTRIES || keep_best(list, error));
}

bool shortlist_settle(Shortlist *list, Team *team, Error *error) {
    return keep_best(list, error) && text_list_gather(&list->entries, team, error) &&
           keep_best(list, error);
}

Text shortlist_text(const Shortlist *list, size_t at) {
    return text_after(text_list_get(&list->entries, at), SCORE_BYTES);
}

uint32_t shortlist_score(const Shortlist *list, size_t at) {
    Text entry = text_list_get(&list->entries, at);
    uint32_t score = 0;
    for (int byte = 0; byte < SCORE_BYTES; byte++)
        score = score << 8 | (unsigned char)entry.bytes[byte];
    return score;
}
