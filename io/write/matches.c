#include "io/write/matches.h"

#include "io/write/abridge.h"
#include "io/write/escape.h"

typedef struct {
    Text name, label, text;
} Match;

typedef struct {
    TextList names, labels, texts;
    VECTOR(Text) keywords;
    VECTOR(Match) matches;
} Listing;

static int compare_names(const void *left, const void *right) {
    return text_compare(((const Match *)left)->name, ((const Match *)right)->name);
}

static bool list_matches(Listing *listing, Names *names, Text keyword, const BagId *bags,
                         size_t count, Error *error) {
    if (!VECTOR_RESERVE(&listing->keywords, count, error) ||
        !VECTOR_RESERVE(&listing->matches, count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        listing->keywords.items[i] = keyword;
    if (!names_of_vertices(names, bags, count, &listing->names, &listing->labels, error) ||
        !names_matched_texts(names, listing->keywords.items, bags, count, &listing->texts, error))
        return false;
    listing->matches.count = count;
    for (size_t i = 0; i < count; i++)
        listing->matches.items[i] =
            (Match){text_list_get(&listing->names, i), text_list_get(&listing->labels, i),
                    text_list_get(&listing->texts, i)};
    qsort(listing->matches.items, count, sizeof(Match), compare_names);
    return true;
}

static void put_text(TextBuffer *buffer, Text keyword, const Match *matches, size_t count) {
    append_visible(buffer, keyword);
    append_string(buffer, ": ");
    append_count(buffer, count, "match\n", "matches\n");
    for (const Match *match = matches; match < matches + count; match++) {
        append_string(buffer, "  ");
        append_visible(buffer, match->name);
        if (match->label.length) {
            append_string(buffer, "  ");
            append_visible(buffer, match->label);
        }
        if (!text_equal(match->text, match->label) && !text_equal(match->text, match->name)) {
            append_string(buffer, "  [");
            append_abridged_match(buffer, match->text, keyword);
            append_string(buffer, "]");
        }
        append_string(buffer, "\n");
    }
}

static void put_json(TextBuffer *buffer, Text keyword, const Match *matches, size_t count) {
    append_string(buffer, "{\"keyword\":");
    append_json(buffer, keyword);
    append_string(buffer, ",\"matches\":[");
    for (const Match *match = matches; match < matches + count; match++) {
        append_string(buffer, match > matches ? ",{\"name\":" : "{\"name\":");
        append_json(buffer, match->name);
        append_string(buffer, ",\"label\":");
        append_json(buffer, match->label);
        append_string(buffer, ",\"text\":");
        append_json(buffer, match->text);
        append_string(buffer, "}");
    }
    append_string(buffer, "]}\n");
}

static void put_csv(TextBuffer *buffer, Text keyword, const Match *matches, size_t count) {
    for (const Match *match = matches; match < matches + count; match++) {
        const Text row[] = {keyword, match->name, match->label, match->text};
        for (size_t i = 0; i < sizeof row / sizeof *row; i++) {
            if (i) append_string(buffer, ",");
            append_csv(buffer, row[i]);
        }
        append_string(buffer, "\n");
    }
}

bool write_matches(TextBuffer *buffer, OutputFormat format, Names *names, WordKind kind,
                   const Text *keywords, uint32_t count) {
    void (*put)(TextBuffer *, Text, const Match *, size_t) = put_text;
    if (format == OUTPUT_JSON) put = put_json;
    if (format == OUTPUT_CSV) {
        put = put_csv;
        append_string(buffer, "keyword,name,label,text\n");
    }
    Lookup lookup = {0};
    Listing listing = {0};
    bool ok = names_look_up(names, kind, keywords, count, &lookup, buffer->error);
    if (ok && lookup.unknown.count) {
        names_explain_unknown(names, kind, lookup.unknown.items[0].text, buffer->error);
        ok = false;
    }
    for (uint32_t i = 0; ok && i < count; i++) {
        WordMeaning meaning = lookup.meanings.items[i];
        ok = list_matches(&listing, names, keywords[i], lookup.members.items + meaning.first,
                          meaning.count, buffer->error);
        if (ok) put(buffer, keywords[i], listing.matches.items, listing.matches.count);
        ok = ok && !buffer->failed;
    }
    lookup_free(&lookup);
    text_list_free(&listing.names);
    text_list_free(&listing.labels);
    text_list_free(&listing.texts);
    VECTOR_FREE(&listing.keywords);
    VECTOR_FREE(&listing.matches);
    return ok;
}
