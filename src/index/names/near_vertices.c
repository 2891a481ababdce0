#include "src/index/names/near_vertices.h"

#include "src/base/id_map.h"
#include "src/index/names/shortlist.h"
#include "src/index/names/state.h"
#include "src/index/names/words.h"

enum { MOST_CANDIDATES = 4096, PART_OF_LABEL = 1 /* counts as so many edits */ };

/* The least edit distance from the wanted letters to those of the vertex's name or a label. Blanks
 * and punctuation are left out, so words may be joined or split at no cost. */
static bool distance_of_vertex(Names *names, const Lexicon *lexicon, uint32_t vertex, Text name,
                               unsigned *distance, Error *error) {
    TextList *words = &names->text_words;
    Text wanted = text_in(&names->phrase.bytes);
    bool plain = name_is_plain(name);
    OffsetRange labels;
    if ((!plain && !words_of_name(name, names->iris, words, error)) ||
        !lexicon_labels(lexicon, vertex, &labels, error))
        return false;
    *distance = spelling_distance(wanted, plain ? name : text_in(&words->bytes));
    if (!plain && *distance > PART_OF_LABEL && words_contain(words, &names->phrase))
        *distance = PART_OF_LABEL;
    for (uint64_t at = labels.first; at < labels.end; at++) {
        Text label;
        if (!stored_text(&lexicon->texts, at, &label, error) || !words_of_text(label, words, error))
            return false;
        unsigned of_label = spelling_distance(wanted, text_in(&words->bytes));
        if (of_label > PART_OF_LABEL && words_contain(words, &names->phrase))
            of_label = PART_OF_LABEL;
        if (of_label < *distance) *distance = of_label;
    }
    return true;
}

/* The text of each candidate is the bytes of its BagId. */
static bool find_candidates(Names *names, Shortlist *candidates, Error *error) {
    for (uint32_t local = 0; local < names->range.count; local++) {
        const Lexicon *lexicon = &names->lexicons[local];
        for (uint32_t vertex = 0; vertex < lexicon->names.list.count; vertex++) {
            Text name;
            unsigned distance;
            BagId bag;
            if (!stored_text(&lexicon->names.list, vertex, &name, error) ||
                !distance_of_vertex(names, lexicon, vertex, name, &distance, error))
                return false;
            if (distance < TOO_FAR &&
                !(lexicon_bag(lexicon, vertex, &bag, error) &&
                  shortlist_offer(candidates, distance, (Text){(const char *)&bag, sizeof bag},
                                  error)))
                return false;
        }
    }
    return shortlist_settle(candidates, names->team, error);
}

static BagId candidate_bag(const Shortlist *candidates, size_t at) {
    BagId bag;
    memcpy(&bag, shortlist_text(candidates, at).bytes, sizeof bag);
    return bag;
}

typedef struct {
    IdMap places;
    uint64_t *degrees; /* by place among the candidates */
} DegreeCount;

static bool count_edge(void *context, const InputEdge *edge, Error *error) {
    (void)error;
    DegreeCount *count = context;
    uint32_t from = id_map_get(&count->places, edge->from),
             to = id_map_get(&count->places, edge->to);
    if (from != NO_INDEX) count->degrees[from]++;
    if (to != NO_INDEX) count->degrees[to]++;
    return true;
}

/* The index stores no degrees. */
static bool count_degrees(Names *names, const Shortlist *candidates, uint64_t *degrees,
                          Error *error) {
    DegreeCount count = {.degrees = degrees};
    uint32_t place;
    bool ok = true;
    for (size_t at = 0; ok && at < shortlist_count(candidates); at++)
        ok = id_map_number(&count.places, candidate_bag(candidates, at), &place, error);
    for (uint32_t local = 0; ok && local < names->range.count; local++)
        ok = shard_visit_edges(&names->index->shards[local], count_edge, &count, error);
    id_map_free(&count.places);
    return ok && team_sum(names->team, degrees, shortlist_count(candidates), error);
}

/* A mistyped number is no likelier to mean a hub than any other vertex. */
static bool is_number(Text word) {
    size_t digits = 0;
    for (size_t at = 0; at < word.length; at++)
        digits += word.bytes[at] >= '0' && word.bytes[at] <= '9';
    return digits == word.length;
}

bool find_near_vertices(Names *names, Text word, BagId *bags, size_t *count, Error *error) {
    enum { DEGREE_BITS = 28, MOST_DEGREE = (1 << DEGREE_BITS) - 1 };
    Shortlist candidates = {.limit = MOST_CANDIDATES}, best = {.limit = *count};
    uint64_t *degrees = NULL;
    bool ok =
        words_of_name(word, names->iris, &names->phrase, error) &&
        (text_list_count(&names->phrase) == 0 || find_candidates(names, &candidates, error)) &&
        ALLOCATE_ZEROED(degrees, shortlist_count(&candidates), error) &&
        (shortlist_count(&candidates) < 2 || is_number(word) ||
         count_degrees(names, &candidates, degrees, error));
    for (size_t at = 0; ok && at < shortlist_count(&candidates); at++) {
        uint32_t score = shortlist_score(&candidates, at) << DEGREE_BITS |
                         (uint32_t)(MOST_DEGREE - count_min(degrees[at], MOST_DEGREE));
        ok = shortlist_offer(&best, score, shortlist_text(&candidates, at), error);
    }
    ok = ok && shortlist_settle(&best, names->team, error);
    *count = ok ? shortlist_count(&best) : 0;
    for (size_t at = 0; at < *count; at++)
        bags[at] = candidate_bag(&best, at);
    deallocate(degrees);
    text_list_free(&candidates.entries);
    text_list_free(&best.entries);
    return ok;
}
