#include "io/read/sniff/vocabulary.h"

#define ID_WORDS "id ids uid uuid guid eid fid gid oid osmid objectid suid index idx key"
#define COORDINATE_WORDS "lat lon lng latitude longitude easting northing"
#define CODE_WORDS                                                                                 \
    "type code class category kind flag sign layer group zip postcode taxid pmid pubmed line row " \
    "rowid no nr version color colour degree betweenness year years yr month date datetime "       \
    "timestamp ts since created updated epoch day week season born founded rel"
#define COST_WORDS "cost costs length len distance dist dissimilarity hop hops"
#define MEASURE_WORDS                                                                              \
    "km m mi kilometres kilometers metres meters miles feet ft time duration hours minutes min "   \
    "mins seconds sec ms days price fare toll latency delay penalty resistance"
#define CONFIDENCE_WORDS "prob proba conf sim corr jaccard cosine pearson spearman reliability"
#define CONFIDENCE_PARTS "score confiden probab similar correlat likelihood"
#define STRENGTH_WORDS                                                                             \
    "count counts freq frequency rating ratings stars votes trust support capacity bandwidth "     \
    "speed "                                                                                       \
    "relevance importance intensity closeness cooccurrence cooccurrences occurrences"
#define STRENGTH_PARTS "strength affinity"
#define PEOPLE_WORDS "person user customer author actor student member patient employee player"
#define THING_WORDS                                                                                \
    "item product movie film book song track album game paper post comment forum tag topic "       \
    "course "                                                                                      \
    "order shop store business company organisation organization place city gene protein drug "    \
    "disease playlist artist venue doc document term keyword genre project article video"
/* What a vertex is to another of its own kind. */
#define RELATIVE_WORDS                                                                             \
    "parent child source target from to other partner friend neighbor neighbour follower "         \
    "followee followed following manager boss supervisor mentor advisor spouse citing cited "      \
    "reference referenced related next previous prev predecessor successor ancestor descendant "   \
    "reply original duplicate caller callee buyer seller winner loser trustor trustee contact"
#define VERTEX_WORDS                                                                               \
    "node vertex entity interactor symbol name station airport town word " PEOPLE_WORDS            \
    " " THING_WORDS

enum { KEY_SIZE = 64 };

/* The letters and digits of a name in lower case, up to one of `stops` that follows some. */
static Text key_of(Text name, const char *stops, char key[KEY_SIZE]) {
    size_t length = 0;
    for (size_t at = 0; at < name.length && length < KEY_SIZE; at++) {
        char c = name.bytes[at];
        if (length > 0 && is_one_of(c, stops)) break;
        if (is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80) key[length++] = lower_case(c);
    }
    return (Text){key, length};
}

#define KEY(name) key_of((name), "", (char[KEY_SIZE]){0})
/* Without a type or a unit: ":START_ID(Person)" gives "startid". */
#define BARE_KEY(name) key_of((name), ":([", (char[KEY_SIZE]){0})

size_t role_fit(Text name, Role role) {
    static const char *const words[] = {
        [ROLE_SOURCE] = "source src from sourceid sourcenode srcid fromid fromnode fromnodeid "
                        "startid startnode start head subject origin parent",
        [ROLE_TARGET] = "target dst to targetid targetnode dstid toid tonode tonodeid dest "
                        "destination endid endnode end tail object child",
        [ROLE_WEIGHT] = "weight weights edgeweight cost length distance dist w",
        [ROLE_RELATION] = "relation predicate relationship interaction label type",
        [ROLE_VERTEX] = "id node nodeid vertex vertexid iri uri entity key name",
        [ROLE_SHOWN] = "label name title",
        [ROLE_ROW_MARK] = "id edgeid linkid rowid eid suid key index unnamed time timestamp ts "
                          "date datetime year "
                          "unixts unixtime created createdat creationdate timeset"};
    return place_among(BARE_KEY(name), words[role]);
}

static bool is_word_byte(char c) {
    return is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80;
}

static bool continues_word(char before, char c) {
    return is_word_byte(c) && is_digit(c) == is_digit(before) &&
           (is_capital(before) || !is_capital(c));
}

/* Empty where no word is left. */
static Text take_name_word(Text *rest) {
    while (rest->length > 0 && !is_word_byte(rest->bytes[0]))
        *rest = text_after(*rest, 1);
    Text word = {rest->bytes, rest->length > 0};
    while (word.length < rest->length &&
           continues_word(word.bytes[word.length - 1], word.bytes[word.length]))
        word.length++;
    *rest = text_after(*rest, word.length);
    return word;
}

bool name_mentions(Text name, const char *words) {
    for (Text word; (word = take_name_word(&name)).length > 0;)
        if (place_among(word, words)) return true;
    return false;
}

static bool last_word_is_among(Text name, const char *words) {
    Text last = text_of("");
    for (Text word; (word = take_name_word(&name)).length > 0;)
        last = word;
    return place_among(last, words);
}

/* Finds words that are run together with others, as in "miscore". */
static bool key_holds(Text key, const char *parts, bool at_start) {
    for (Text rest = text_of(parts), part; (part = take_word(&rest)).length > 0;)
        if (at_start ? text_starts_with(key, part)
                     : memmem(key.bytes, key.length, part.bytes, part.length) != NULL)
            return true;
    return false;
}

bool names_an_id(Text name) {
    return name_mentions(name, ID_WORDS);
}

bool names_a_coordinate(Text name) {
    return name_mentions(name, COORDINATE_WORDS) || place_among(KEY(name), "x y z x1 x2 y1 y2");
}

bool names_a_kind_of_vertex(Text name) {
    Text key = KEY(name);
    key.length -= key.length > 0; /* the marker of "genea" */
    return name_mentions(name, VERTEX_WORDS) || place_among(key, VERTEX_WORDS);
}

static bool names_a_point_in_time(Text name) {
    return role_fit(name, ROLE_ROW_MARK) ||
           (name_mentions(name, "time") &&
            name_mentions(name, "start end first last departure arrival creation unix"));
}

/* "cost" of "cost_per_year", and "similarity" of "similarity index". */
static Text without_qualifier(Text name) {
    Text rest = name;
    take_name_word(&rest);
    for (Text word; (word = take_name_word(&rest)).length > 0;) {
        Text before = text_between(name.bytes, word.bytes);
        if (is_word(word, "per") ||
            (is_word(word, "index") &&
             (name_mentions(before, COST_WORDS " price " CONFIDENCE_WORDS) ||
              key_holds(KEY(before), CONFIDENCE_PARTS, false))))
            return before;
    }
    return name;
}

/* As in "linktype" and "birthyear". */
static bool key_ends_with(Text key, const char *endings) {
    for (Text rest = text_of(endings), ending; (ending = take_word(&rest)).length > 0;)
        if (key.length >= ending.length &&
            text_equal(text_after(key, key.length - ending.length), ending))
            return true;
    return false;
}

bool names_a_bare_count(Text name) {
    return last_word_is_among(name, "count counts") &&
           !is_score(quantity_named((Text){name.bytes, name.length - strlen("count")}));
}

bool names_the_way_back(Text name, Text forward) {
    Text key = KEY(name), other = KEY(forward);
    if (key.length <= other.length || !name_mentions(forward, "cost")) return false;
    Text prefix = {key.bytes, key.length - other.length};
    return text_equal(text_after(key, prefix.length), other) &&
           place_among(prefix, "reverse rev r");
}

Quantity quantity_named(Text name) {
    name = without_qualifier(name);
    Text key = KEY(name);
    /* The last word decides between "line_length" and "length_class". */
    if (names_a_point_in_time(name) || last_word_is_among(name, ID_WORDS " " CODE_WORDS))
        return QUANTITY_NONE;
    if (name_mentions(name, COST_WORDS) || key_holds(key, "length distance", true))
        return QUANTITY_COST;
    if (last_word_is_among(name, "time")) return QUANTITY_MEASURE;
    if (name_mentions(name, CONFIDENCE_WORDS) || key_holds(key, CONFIDENCE_PARTS, false))
        return QUANTITY_CONFIDENCE;
    if (name_mentions(name, STRENGTH_WORDS) || key_holds(key, STRENGTH_PARTS, false))
        return QUANTITY_STRENGTH;
    if (role_fit(name, ROLE_WEIGHT) || name_mentions(name, "weight weights")) return QUANTITY_COST;
    if (name_mentions(name, MEASURE_WORDS)) return QUANTITY_MEASURE;
    return name_mentions(name, ID_WORDS " type code year date " COORDINATE_WORDS) ||
                   (key_ends_with(key, "type code year") && !key_ends_with(key, "peryear"))
               ? QUANTITY_NONE
               : QUANTITY_UNKNOWN;
}

/* Two names are a pair if they differ only in such markers. A third marker continues the series. */
static const char *const MARKERS[][3] = {{"1", "2", "3"},
                                         {"0", "1", "2"},
                                         {"a", "b", "c"},
                                         {"x", "y", "z"},
                                         {"i", "j", "k"},
                                         {"u", "v"},
                                         {"source", "target"},
                                         {"src", "dst"},
                                         {"src", "dest"},
                                         {"src", "tgt"},
                                         {"src", "trg"},
                                         {"source", "dest"},
                                         {"source", "destination"},
                                         {"from", "to"},
                                         {"f", "t"},
                                         {"start", "end"},
                                         {"head", "tail"},
                                         {"init", "term"},
                                         {"origin", "destination"},
                                         {"origin", "dest"},
                                         {"orig", "dest"},
                                         {"o", "d"},
                                         {"parent", "child"},
                                         {"subject", "object"},
                                         {"bait", "prey"},
                                         {"citing", "cited"},
                                         {"follower", "followee"},
                                         {"left", "right"},
                                         {"first", "second", "third"},
                                         {"sender", "receiver"},
                                         {"sender", "recipient"}};

/* Whether `other` is `key` with `replacement` for the `marker` that it has at `at`. */
static bool differs_by(Text key, size_t at, const char *marker, const char *replacement,
                       Text other) {
    Text before = {key.bytes, at}, old = text_of(marker), new = text_of(replacement);
    return text_starts_with(text_after(key, at), old) && text_starts_with(other, before) &&
           text_starts_with(text_after(other, at), new) &&
           text_equal(text_after(key, at + old.length), text_after(other, at + new.length));
}

/* The markers by which the keys differ, and where; NULL if there are none. */
static const char *const *find_markers(Text first, Text second, size_t *at) {
    for (*at = 0; *at < first.length && *at < second.length; ++*at) {
        for (size_t kind = 0; kind < sizeof MARKERS / sizeof *MARKERS; kind++)
            if (first.bytes[*at] == *MARKERS[kind][0] &&
                differs_by(first, *at, MARKERS[kind][0], MARKERS[kind][1], second))
                return MARKERS[kind];
        if (first.bytes[*at] != second.bytes[*at]) break;
    }
    return NULL;
}

bool names_a_series(Text first, Text second, Text third) {
    size_t at;
    Text key = KEY(first);
    const char *const *markers = find_markers(key, KEY(second), &at);
    return markers && markers[2] && differs_by(key, at, markers[0], markers[2], KEY(third));
}

/* The stem is what the two names share. */
static Pairing pairing_of_stem(Text stem, Text name) {
    if (place_among(stem, "node vertex v n nodeid vertexid")) return PAIR_VERTICES;
    if (place_among(stem, "id vid nid idnode index idx nodeindex iri uri")) return PAIR_IDS;
    if (place_among(stem, "name nodename label")) return PAIR_NAMES;
    Quantity quantity = quantity_named(stem);
    bool describes_an_end =
        (quantity != QUANTITY_UNKNOWN && !is_word(stem, "code")) || names_a_coordinate(stem) ||
        name_mentions(
            name, COORDINATE_WORDS
            " type time date year organism species taxid synonyms alias aliases alt description");
    return describes_an_end ? PAIR_NONE : PAIR_OTHER;
}

Pairing pair_named(Text first, Text second) {
    if (role_fit(first, ROLE_SOURCE) && role_fit(second, ROLE_TARGET))
        return is_word(BARE_KEY(first), "start") || is_word(BARE_KEY(second), "end") ? PAIR_OTHER
                                                                                     : PAIR_ENDS;
    char bytes[KEY_SIZE];
    size_t at;
    Text key = key_of(first, "", bytes);
    const char *const *markers = find_markers(key, KEY(second), &at);
    if (!markers) return PAIR_NONE;
    size_t marker = strlen(markers[0]);
    if (marker == key.length)
        return is_word(key, "u") || is_word(key, "i") ||
                       (marker > 1 && !place_among(key, "left first"))
                   ? PAIR_VERTICES
                   : PAIR_OTHER;
    memmove(bytes + at, bytes + at + marker, key.length - at - marker);
    return pairing_of_stem((Text){bytes, key.length - marker}, first);
}

static Text without_ending(Text text, const char *set) {
    while (text_closes_with(text, set))
        text.length--;
    return text;
}

bool names_a_relative(Text name) {
    return name_mentions(name, RELATIVE_WORDS);
}

Text id_space_named(Text name, bool *declared) {
    const char *open = text_find(name, '(');
    *declared = open && text_closes_with(name, ")") && place_among(BARE_KEY(name), "startid endid");
    if (*declared) return text_between(open + 1, text_end(name) - 1);
    name = without_ending(name, ".0123456789"); /* pandas repeats a name as Person.id.1 */
    if (name.length < 3 || !is_word(text_after(name, name.length - 2), "id")) return text_of("");
    name.length -= 2;
    *declared = text_closes_with(name, ".") && is_capital(name.bytes[0]) && !names_a_relative(name);
    return without_ending(name, "._- 0123456789");
}

bool id_spaces_differ(Text first, Text second, bool declared) {
    Text one = KEY(first), other = KEY(second);
    if (text_equal(one, other)) return false;
    if (declared)
        return pair_named(first, second) == PAIR_NONE && !name_mentions(first, "parent child") &&
               !name_mentions(second, "parent child");
    return (place_among(one, THING_WORDS) && place_among(other, PEOPLE_WORDS " " THING_WORDS)) ||
           (place_among(one, PEOPLE_WORDS) && place_among(other, THING_WORDS));
}
