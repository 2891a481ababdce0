/* From the bags and edges of an answer to the texts that show them. */
#include "src/index/names/names.h"
#include "src/index/names/state.h"
#include "src/index/names/words.h"

#include <stdio.h>

enum { ENTITY_SIZE = 64 };

/* Finds the text for one item of a list, at its home. It starts out empty. */
typedef bool (*Describe)(Names *names, const Lexicon *home, uint32_t index, Text hint, Text *text,
                         Error *error);

static bool gather_batch(Names *names, size_t count, Error *error) {
    if (names->team->size == 1) return true;
    Buffer *out = &names->outgoing, *all = &names->gathered;
    out->count = 0;
    for (uint64_t at = 0; at < count; at++)
        if (names->batch.items[at].length > 0 && !(buffer_append(out, &at, sizeof at, error) &&
                                                   text_pack(out, names->batch.items[at], error)))
            return false;
    if (!team_gather(names->team, out->items, out->count, all, error)) return false;
    for (const unsigned char *cursor = all->items;
         all->count && cursor < all->items + all->count;) {
        uint64_t at;
        memcpy(&at, cursor, sizeof at);
        cursor += sizeof at;
        names->batch.items[at] = text_unpack(&cursor);
    }
    return true;
}

/* Describes the ids in `found`, each by the rank that serves its shard. `hints` may be NULL. */
static bool describe_found(Names *names, size_t count, Describe describe, const Text *hints,
                           TextList *list, Error *error) {
    if (!VECTOR_RESERVE(&names->batch, count, error)) return false;
    for (size_t at = 0; at < count; at++) {
        GlobalId id = names->found.items[at];
        const Lexicon *home = names_lexicon(names, id_shard(id));
        Text *text = &names->batch.items[at];
        *text = text_of("");
        if (home && !describe(names, home, id_index(id), hints ? hints[at] : *text, text, error))
            return false;
    }
    if (!gather_batch(names, count, error)) return false;
    text_list_clear(list);
    for (size_t at = 0; at < count; at++)
        if (!text_list_add(list, names->batch.items[at], error)) return false;
    return true;
}

/* Puts the VertexId of each bag into `found`. */
static bool find_vertices(Names *names, const BagId *bags, size_t count, Error *error) {
    if (!VECTOR_RESERVE(&names->found, count, error)) return false;
    for (size_t at = 0; at < count; at++) {
        const Lexicon *owner = names_lexicon(names, id_shard(bags[at]));
        uint32_t bag = id_index(bags[at]);
        names->found.items[at] = NO_ID;
        if (!owner) continue;
        if (bag >= owner->bag_count) return FAIL_DAMAGED(owner->guard, error);
        if (!GUARD(owner->guard, owner->vertex_of_bag + bag, 1, error)) return false;
        names->found.items[at] = owner->vertex_of_bag[bag].id;
    }
    return team_min(names->team, names->found.items, count, error);
}

static bool name_of(Names *names, const Lexicon *home, uint32_t vertex, Text hint, Text *text,
                    Error *error) {
    (void)names, (void)hint;
    return stored_text(&home->names.list, vertex, text, error);
}

static bool label_of(Names *names, const Lexicon *home, uint32_t vertex, Text hint, Text *text,
                     Error *error) {
    (void)names, (void)hint;
    OffsetRange labels;
    return lexicon_labels(home, vertex, &labels, error) &&
           (labels.first == labels.end || stored_text(&home->texts, labels.first, text, error));
}

static bool predicate_of(Names *names, const Lexicon *home, uint32_t number, Text hint, Text *text,
                         Error *error) {
    (void)names, (void)hint;
    return number == 0 || stored_text(&home->predicates, number - 1, text, error);
}

static bool match_of(Names *names, const Lexicon *home, uint32_t vertex, Text keyword, Text *text,
                     Error *error) {
    OffsetRange texts;
    if (!words_of_text(keyword, &names->phrase, error) ||
        !lexicon_texts(home, vertex, &texts, error))
        return false;
    for (uint64_t at = texts.first; at < texts.end; at++) {
        if (!stored_text(&home->texts, at, text, error) ||
            !words_of_text(*text, &names->text_words, error))
            return false;
        if (words_contain(&names->text_words, &names->phrase)) return true;
    }
    if (!stored_text(&home->names.list, vertex, text, error) ||
        !words_of_name(*text, names->iris, &names->text_words, error))
        return false;
    if (!words_contain(&names->text_words, &names->phrase)) text->length = 0;
    return true;
}

bool names_of_vertices(Names *names, const BagId *bags, size_t count, TextList *list,
                       TextList *labels, Error *error) {
    return find_vertices(names, bags, count, error) &&
           describe_found(names, count, name_of, NULL, list, error) &&
           (!labels || describe_found(names, count, label_of, NULL, labels, error));
}

bool names_of_vertex_ids(Names *names, const VertexId *vertices, size_t count, TextList *list,
                         TextList *labels, Error *error) {
    if (!VECTOR_RESERVE(&names->found, count, error)) return false;
    for (size_t at = 0; at < count; at++)
        names->found.items[at] = vertices[at].id;
    return describe_found(names, count, name_of, NULL, list, error) &&
           describe_found(names, count, label_of, NULL, labels, error);
}

bool names_of_edges(Names *names, const InputEdge *edges, size_t count, TextList *list,
                    Error *error) {
    if (!VECTOR_RESERVE(&names->found, count, error)) return false;
    for (size_t at = 0; at < count; at++)
        names->found.items[at] = id_make(0, edges[at].tag / 2);
    return describe_found(names, count, predicate_of, NULL, list, error);
}

/* Leaves `*label` as it is unless this rank holds a vertex of that name with a label. */
static bool label_by_name(Names *names, Text name, Text *label, Error *error) {
    Key key = key_of(name);
    const Lexicon *home = names_lexicon(names, key_home(key, names->range.total));
    uint32_t vertex = NO_INDEX;
    return !home || (stored_find(&home->names, key, name, &vertex, error) &&
                     (vertex == NO_INDEX || label_of(names, home, vertex, name, label, error)));
}

/* Wikidata gives the label of the predicate wdt:P19 to the entity wd:P19. */
static Text labelled_entity(Text predicate, char entity[ENTITY_SIZE]) {
    Text direct = text_of("http://www.wikidata.org/prop/direct/");
    if (!text_starts_with(predicate, direct)) return text_of("");
    Text id = text_after(predicate, direct.length);
    snprintf(entity, ENTITY_SIZE, "http://www.wikidata.org/entity/%.*s", (int)id.length, id.bytes);
    return text_of(entity);
}

bool names_of_predicates(Names *names, const TextList *predicates, TextList *labels, Error *error) {
    size_t count = text_list_count(predicates);
    if (!VECTOR_RESERVE(&names->batch, 2 * count, error)) return false;
    Text *own = names->batch.items, *of_entity = own + count;
    for (size_t at = 0; at < count; at++) {
        char buffer[ENTITY_SIZE];
        Text predicate = text_list_get(predicates, at), entity = labelled_entity(predicate, buffer);
        own[at] = of_entity[at] = text_of("");
        if ((predicate.length && !label_by_name(names, predicate, &own[at], error)) ||
            (entity.length && !label_by_name(names, entity, &of_entity[at], error)))
            return false;
    }
    if (predicates->bytes.count > 0 && !gather_batch(names, 2 * count, error)) return false;
    text_list_clear(labels);
    for (size_t at = 0; at < count; at++)
        if (!text_list_add(labels, own[at].length ? own[at] : of_entity[at], error)) return false;
    return true;
}

bool names_matched_texts(Names *names, const Text *keywords, const BagId *bags, size_t count,
                         TextList *list, Error *error) {
    return find_vertices(names, bags, count, error) &&
           describe_found(names, count, match_of, keywords, list, error);
}
