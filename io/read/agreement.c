#include "io/read/agreement.h"

#include "io/read/sniff/vocabulary.h"

static Text base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return text_of(slash ? slash + 1 : path);
}

static bool is_named_for_edges(const char *path) {
    return name_mentions(base_name(path), "edge edges edgelist links relationships arcs");
}

bool check_part_names(const char *whole, const TextList *parts, size_t first, Error *error) {
    const char *vertices = NULL, *edges = NULL;
    for (size_t at = first; at < text_list_count(parts); at++) {
        const char *path = text_list_get(parts, at).bytes;
        Text name = base_name(path);
        bool is_rdf = name_mentions(name, "nt nq ttl trig n3 rdf owl");
        if (!is_rdf && !is_named_for_edges(path) &&
            name_mentions(name, "nodes nodelist vertices labels features attributes entities"))
            vertices = path;
        else if (!edges || (is_named_for_edges(path) && !is_named_for_edges(edges)))
            edges = path;
    }
    return !vertices || !edges ||
           FAIL(error, ERROR_INPUT,
                "%s: '%s' seems to describe vertices, and is no part of the edges; name the "
                "graph's own file, as %s, and pass the other to --labels",
                whole, EXCERPT(base_name(vertices)), SHELL_WORD(text_of(edges)));
}

bool shows_layout(const Dialect *dialect) {
    return dialect->format != FORMAT_TABLE || dialect->width > 0;
}

static bool is_evident(const Dialect *dialect) {
    return dialect->format != FORMAT_TABLE || dialect->ends_are_named;
}

static uint32_t weight_in_rows(const Dialect *dialect) {
    return dialect->columns.weight < dialect->width ? dialect->columns.weight : NO_COLUMN;
}

/* A part without a header may continue one that has it, as `split` leaves them. */
static bool have_one_layout(const Dialect *a, const Dialect *b) {
    bool headers_differ =
        a->header_length > 0 && b->header_length > 0 &&
        !text_equal((Text){a->header, a->header_length}, (Text){b->header, b->header_length});
    return a->format == b->format && !headers_differ && a->columns.source == b->columns.source &&
           a->columns.target == b->columns.target && weight_in_rows(a) == weight_in_rows(b);
}

bool check_parts_agree(const char *name, const Dialect *dialect, const char *other_name,
                       const Dialect *other, Error *error) {
    return (is_evident(dialect) && is_evident(other)) || have_one_layout(dialect, other) ||
           FAIL(error, ERROR_INPUT,
                "%s: this is %.300s, but %s is %.300s; so they are hardly parts of one table; name "
                "the files that you mean by these paths",
                name, dialect->description, other_name, other->description);
}

void note_id_spaces(KnownSpaces *known, const IdSpaces *spaces) {
    known->are_several |= !equal_in_any_case(text_of(spaces->names[0]), text_of(spaces->names[1]));
    for (size_t end = 0; spaces->declared && end < 2; end++) {
        if (!*known->first) memcpy(known->first, spaces->names[end], KEY_NAME_SIZE);
        known->are_several |= strcmp(known->first, spaces->names[end]) != 0;
    }
}

void align_id_spaces(const KnownSpaces *known, IdSpaces *spaces) {
    spaces->apart |= known->are_several && *spaces->names[0];
}
