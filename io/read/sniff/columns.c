#include "io/read/sniff/columns.h"

#include "io/read/sniff/advice.h"
#include "io/read/sniff/end_rules.h"
#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

#include <inttypes.h>
#include <stdio.h>

typedef enum { RULE_DOES_NOT_APPLY, RULE_DECIDED, RULE_STOPPED } Outcome;

static Outcome outcome_of(bool ok) {
    return ok ? RULE_DECIDED : RULE_STOPPED;
}

bool split_columns_option(const char *option, Text names[COLUMN_ROLES]) {
    Fields fields = fields_of(text_of(option), ',');
    Field field;
    for (size_t role = 0; role < COLUMN_ROLES; role++)
        names[role] = take_field(&fields, &field) ? field.text : text_of("");
    return fields.ended && names[0].length > 0 && names[1].length > 0;
}

static bool is_dictionary(Text cell) {
    return text_opens_with(cell, "{");
}

bool holds_attributes(const Sample *sample, uint32_t column) {
    return count_cells(sample, sample->body, column, is_dictionary) > 0;
}

static bool find_column(const Sample *sample, Sniffer *sniffer, Text name, uint32_t *column) {
    uint64_t number;
    char list[COLUMN_LIST_SIZE];
    if (name.length == 0) return true;
    list_columns(sample, list);
    if (!parse_count(name, &number)) {
        *column = column_named(sample, name);
        return *column != NO_COLUMN || sample->rows.count == 0 ||
               FAIL(sniffer->error, ERROR_INPUT,
                    "%s:%" PRIu64 ": no header names a column '%s'; %s; give --columns names from "
                    "the header, or numbers",
                    sniffer->name, sample->rows.items[0].line, EXCERPT(name), list);
    }
    *column = (uint32_t)(number - 1);
    if (number > 0 && number < NO_COLUMN &&
        (sample->body == sample->rows.count || column_name(sample, *column).length > 0 ||
         count_filled(sample, sample->body, *column) > 0))
        return true;
    return FAIL(sniffer->error, ERROR_INPUT, "%s: the table has no column %" PRIu64 "; %s",
                sniffer->name, number, list);
}

static Outcome by_option(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    if (!sniffer->options->columns) return RULE_DOES_NOT_APPLY;
    uint32_t *places[] = {&columns->source, &columns->target, &columns->weight, &columns->label};
    Text names[COLUMN_ROLES];
    split_columns_option(sniffer->options->columns, names);
    bool names_a_key = names[2].length > 0 && !is_count(names[2]) &&
                       column_named(sample, names[2]) == NO_COLUMN && holds_attributes(sample, 2);
    if (names_a_key) names[2] = text_of("3");
    if (names_a_key) names[3] = text_of("");
    for (size_t role = 0; role < COLUMN_ROLES; role++) {
        if (!find_column(sample, sniffer, names[role], places[role])) return RULE_STOPPED;
        for (size_t earlier = 0; earlier < role; earlier++)
            if (*places[role] != NO_COLUMN && *places[role] == *places[earlier])
                return outcome_of(FAIL(sniffer->error, ERROR_INPUT,
                                       "%s: --columns names column %u twice", sniffer->name,
                                       *places[role] + 1));
    }
    warn_if_score(sample, sniffer, columns->weight);
    return RULE_DECIDED;
}

static bool is_row_number(Text name) {
    return name.length == 0 || starts_with_word(name, "unnamed");
}

/* The first column after those that only number or date the rows. */
static uint32_t first_data_column(const Sample *sample) {
    uint32_t first = 0, width = sample->header.width + sample->unnamed;
    while (first + 2 < width && is_row_number(column_name(sample, first)))
        first++;
    uint32_t others = 2 + (column_in_role(sample, ROLE_WEIGHT) != NO_COLUMN);
    while (first + others < width && role_fit(column_name(sample, first), ROLE_ROW_MARK))
        first++;
    return first;
}

static void take_as_triples(Columns *columns, uint32_t first) {
    *columns = (Columns){first, first + 2, NO_COLUMN, first + 1, first + 3};
}

static Outcome by_format(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    if (!format_is_among(sniffer, "triples")) return RULE_DOES_NOT_APPLY;
    take_as_triples(columns, first_data_column(sample));
    return RULE_DECIDED;
}

/* The relation and the weight, once the ends are known and there is a header. */
static Outcome complete_by_header(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    columns->label = choose_relation(sample, columns);
    return outcome_of(accept_weight(
        sample, sniffer, choose_weight(sample, columns, &sniffer->dialect->weights), columns));
}

/* Without names to go by, the first numbers after the ends that are no times. */
static uint32_t first_numbers_after(const Sample *sample, uint32_t end) {
    for (uint32_t column = end + 1; column < sample_width(sample); column++)
        if (all_values_are(sample, column, is_number) &&
            !all_values_are(sample, column, is_point_in_time))
            return column;
    return NO_COLUMN;
}

/* Suggests these ends, with the weight and the relation that would go with them. */
static Outcome stop_with_ends(const Sample *sample, Sniffer *sniffer, const char *cause,
                              Columns ends) {
    ends.weight = ends.label = NO_COLUMN;
    if (sample->header.width > 0) {
        ends.label = choose_relation(sample, &ends);
        ends.weight = choose_weight(sample, &ends, &sniffer->dialect->weights).column;
    } else {
        ends.weight = first_numbers_after(sample, ends.target);
        if (ends.target == ends.source + 2 &&
            !is_numeric_column(sample, sample->body, ends.source + 1))
            ends.label = ends.source + 1;
    }
    return outcome_of(stop_for_columns(sample, sniffer, cause, &ends));
}

static Outcome by_named_ends(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    if (sample->header.width == 0) return RULE_DOES_NOT_APPLY;
    EndsVerdict verdict = find_named_ends(sample, first_data_column(sample), columns);
    if (verdict == ENDS_ABSENT) return RULE_DOES_NOT_APPLY;
    sniffer->dialect->ends_are_named = true;
    if (verdict == ENDS_FOUND) return complete_by_header(sample, sniffer, columns);
    char cause[3 * EXCERPT_SIZE + 64];
    snprintf(cause, sizeof cause,
             "several pairs of columns could be the ends, and '%s' and '%s' are the likeliest",
             EXCERPT(column_name(sample, columns->source)),
             EXCERPT(column_name(sample, columns->target)));
    return stop_with_ends(sample, sniffer, cause, *columns);
}

static bool is_edge_name(Text cell) {
    return text_holds(cell, " (") && text_holds(cell, ") ");
}

/* The table's other numbers are what Cytoscape has computed, so only a weight that is called so
 * counts. */
static Outcome by_edge_names(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    (void)sniffer;
    uint32_t name = column_named(sample, text_of("name"));
    uint32_t relation = column_named(sample, text_of("interaction"));
    if (name == NO_COLUMN || relation == NO_COLUMN ||
        2 * count_cells(sample, sample->body, name, is_edge_name) <= body_rows(sample))
        return RULE_DOES_NOT_APPLY;
    *columns = (Columns){name, name, column_in_role(sample, ROLE_WEIGHT), relation, NO_COLUMN};
    return RULE_DECIDED;
}

/* Suggests the columns that share their values, or else those from `fallback` on. */
static Outcome stop_with_likely_ends(const Sample *sample, Sniffer *sniffer, const char *cause,
                                     uint32_t fallback) {
    Columns ends = {fallback, fallback + 1, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    if (find_sharing_ends(sample, &ends) ||
        (fallback != NO_COLUMN && may_be_end(sample, fallback) && may_be_end(sample, fallback + 1)))
        return stop_with_ends(sample, sniffer, cause, ends);
    char whole[256];
    snprintf(whole, sizeof whole,
             "%s, and no two columns share their values, so the table seems to have no ends",
             cause);
    return outcome_of(stop_for_columns(sample, sniffer, whole, NULL));
}

typedef enum { THIRD_WEIGHT, THIRD_TAIL, THIRD_TEXT, THIRD_UNCLEAR } Third;

/* The third column is the tail of a triple if it shares more values with the first than the second
 * does, or if the second has few different values, as relations have. */
static Third judge_third(const Sample *sample, uint32_t first) {
    size_t body = sample->body, numeric = count_cells(sample, body, first + 2, is_numeric);
    Overlap second = overlap_of(sample, first, first + 1),
            third = overlap_of(sample, first, first + 2);
    size_t seconds = second.distinct[1], thirds = third.distinct[1];
    bool second_is_vertex = second.shared > 0 || is_numeric_column(sample, body, first + 1);
    bool second_repeats = 2 * seconds <= thirds;
    if (holds_attributes(sample, first + 2)) return THIRD_WEIGHT;
    if (2 * numeric >= count_filled(sample, body, first + 2))
        return is_numeric_column(sample, body, first) && !second_is_vertex && seconds < thirds &&
                       (second_repeats || third.shared > 0)
                   ? THIRD_TAIL
                   : THIRD_WEIGHT;
    if (third.shared > second.shared || (second_repeats && !second_is_vertex)) return THIRD_TAIL;
    if (!second_is_vertex && (2 * thirds > seconds || body_rows(sample) < 4)) return THIRD_UNCLEAR;
    return numeric > 0 ? THIRD_WEIGHT : THIRD_TEXT;
}

/* A third column of numbers without a name. */
static Outcome check_unnamed_weight(const Sample *sample, Sniffer *sniffer,
                                    const Columns *columns) {
    enum { CONVINCING_ROWS = 5 };
    if (sniffer->dialect->weights.meaning != WEIGHTS_UNSTATED) return RULE_DECIDED;
    bool years = all_values_are(sample, columns->weight, is_year) &&
                 overlap_of(sample, columns->weight, columns->weight).shared > 1;
    if (years && body_rows(sample) >= CONVINCING_ROWS)
        return stop_with_ends(sample, sniffer,
                              "the third column looks like years, which are no weights", *columns);
    if (years || all_values_are(sample, columns->weight, is_unix_time))
        warn(sniffer,
             "column %u looks like %s, but is assumed to be the weight; --columns %u,%u leaves it "
             "out",
             columns->weight + 1, years ? "years" : "timestamps", columns->source + 1,
             columns->target + 1);
    return RULE_DECIDED;
}

static bool has_numbers_from(const Sample *sample, uint32_t column, uint32_t width) {
    for (; column < width; column++)
        if (is_numeric_column(sample, sample->body, column)) return true;
    return false;
}

static Outcome by_values(const Sample *sample, Sniffer *sniffer, uint32_t first, Columns *columns) {
    Dialect *dialect = sniffer->dialect;
    uint32_t width = usual_width(sample, sample->body);
    bool headed = sample->header.width > 0, wide = width > first + 3;
    /* A third field further down is a weight, as it would be here, and so is never lost. */
    *columns = (Columns){first, first + 1, first + 2, NO_COLUMN, wide ? NO_COLUMN : first + 3};
    dialect->optional_weight = dialect->punctuation.delimiter == ' ' || width < first + 3;
    if (width < first + 3 && !headed) return RULE_DECIDED;
    Third third = width < first + 3 ? THIRD_WEIGHT : judge_third(sample, first);
    if (third == THIRD_UNCLEAR && !wide && dialect->punctuation.delimiter == '\t')
        third = THIRD_TAIL;
    if (wide && (third == THIRD_WEIGHT ? !headed && has_numbers_from(sample, first + 3, width)
                                       : third != THIRD_TEXT))
        return stop_with_likely_ends(sample, sniffer,
                                     "cannot tell which columns are the ends and the weight",
                                     first + (is_counter(sample, first) && body_rows(sample) > 1));
    if (third == THIRD_UNCLEAR)
        return stop_with_ends(
            sample, sniffer,
            "the third column is no weight; it may describe an edge, as the options below assume, "
            "or be a tail, which is what --input-format triples reads",
            *columns);
    if (third == THIRD_TAIL) take_as_triples(columns, first);
    if (third == THIRD_TEXT) columns->weight = NO_COLUMN;
    if (third == THIRD_TEXT && !wide && !headed) columns->label = first + 2;
    if (third == THIRD_TAIL || holds_attributes(sample, first + 2)) return RULE_DECIDED;
    if (!headed) return check_unnamed_weight(sample, sniffer, columns);
    WeightChoice choice = choose_weight(sample, columns, &dialect->weights);
    /* Numbers behind a text describe the row, unless their name or an option says otherwise. */
    if (third == THIRD_TEXT && choice.verdict != WEIGHT_NAMED &&
        !weights_are_converted(&dialect->weights))
        return RULE_DECIDED;
    return outcome_of(accept_weight(sample, sniffer, choice, columns));
}

/* Steps over a weight before the ends, and over a weight or a relation between them. */
static void place_ends(const Sample *sample, uint32_t first, uint32_t weight, Columns *columns) {
    columns->source = first + (first == weight);
    columns->target = columns->source + 1 + (columns->source + 1 == weight);
    if (role_fit(column_name(sample, columns->target), ROLE_RELATION) &&
        sample_width(sample) > columns->target + 1 && columns->target + 1 != weight)
        columns->target++;
}

static Outcome by_position(const Sample *sample, Sniffer *sniffer, Columns *columns) {
    uint32_t first = first_data_column(sample), width = sample_width(sample);
    uint32_t weight = width < first + 3 ? NO_COLUMN : column_in_role(sample, ROLE_WEIGHT);
    /* In "id,friend,rating" the id is a vertex, and in "id,person,friend" it is not. */
    if (first > 0 && is_word(column_name(sample, first - 1), "id") && body_rows(sample) > 0)
        return stop_with_likely_ends(
            sample, sniffer, "cannot tell whether 'id' is an end or the row's own id",
            quantity_named(column_name(sample, first + 1)) != QUANTITY_UNKNOWN &&
                    !names_an_id(column_name(sample, first + 1))
                ? first - 1
                : first);
    place_ends(sample, first, weight, columns);
    const char *doubt = doubt_ends(sample, columns);
    if (doubt) {
        char cause[128];
        snprintf(cause, sizeof cause, "columns %u and %u are not the ends, since one %s",
                 columns->source + 1, columns->target + 1, doubt);
        return stop_with_likely_ends(sample, sniffer, cause, NO_COLUMN);
    }
    Text third = column_name(sample, first + 2);
    bool third_is_known = role_fit(third, ROLE_ROW_MARK) || role_fit(third, ROLE_RELATION);
    if (sample->header.width == 0 || (weight == NO_COLUMN && !third_is_known && width >= first + 3))
        return by_values(sample, sniffer, first, columns);
    return complete_by_header(sample, sniffer, columns);
}

bool choose_columns(const Sample *sample, Sniffer *sniffer) {
    static Outcome (*const rules[])(const Sample *, Sniffer *, Columns *) = {
        by_option, by_format, by_named_ends, by_edge_names, by_position};
    Columns *columns = &sniffer->dialect->columns;
    *columns = (Columns){0, 1, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    Outcome outcome = RULE_DOES_NOT_APPLY;
    for (size_t at = 0; outcome == RULE_DOES_NOT_APPLY; at++)
        outcome = rules[at](sample, sniffer, columns);
    /* A name that holds an unquoted delimiter would shift the columns. */
    if (sample->header.width > 0 && !sniffer->options->columns)
        columns->limit = sample_width(sample);
    return outcome == RULE_DECIDED;
}
