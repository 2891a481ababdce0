#include "io/read/sniff/end_rules.h"

#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

enum { COMPARED_COLUMNS = 16, CONVINCING_VALUES = 8 };

static bool has_fractions(const Sample *sample, uint32_t column) {
    return 2 * count_cells(sample, sample->body, column, is_fraction) > body_rows(sample);
}

static bool is_boolean_letter(Text cell) {
    return place_among(cell, "t f y n");
}

static const char *reason_against(const Sample *sample, uint32_t column) {
    /* A graph of words may have a few rows such as "yes no". */
    if ((sample->header.width > 0 || body_rows(sample) > 4) &&
        all_values_are(sample, column, is_boolean))
        return "holds true and false";
    if (sample->header.width > 0 && body_rows(sample) > 4 && sample_width(sample) > 2 &&
        !role_fit(column_name(sample, column), ROLE_SOURCE) &&
        !role_fit(column_name(sample, column), ROLE_TARGET) &&
        all_values_are(sample, column, is_boolean_letter))
        return "holds true and false";
    if (all_values_are(sample, column, is_geometry)) return "holds geometry";
    return names_a_coordinate(column_name(sample, column)) && has_fractions(sample, column)
               ? "holds coordinates"
               : NULL;
}

bool may_be_end(const Sample *sample, uint32_t column) {
    return !reason_against(sample, column);
}

static bool is_mostly_filled(const Sample *sample, uint32_t column) {
    return 2 * count_values(sample, column) >= body_rows(sample);
}

static bool is_in_series(const Sample *sample, Text one, Text other) {
    for (uint32_t column = 0; column < count_min(sample_width(sample), PAIRED_COLUMNS); column++) {
        Text name = column_name(sample, column);
        if (names_a_series(one, other, name) || names_a_series(name, one, other)) return true;
    }
    return false;
}

static Pairing judge_pair(const Sample *sample, uint32_t first, uint32_t source, uint32_t target) {
    Text one = column_name(sample, source), other = column_name(sample, target);
    Pairing pairing = pair_named(one, other);
    if (pairing == PAIR_NONE || !may_be_end(sample, source) || !may_be_end(sample, target))
        return PAIR_NONE;
    bool leads = count_max(source, target) <= first + 1;
    bool may_be_period = count_min(source, target) >= 2 && name_mentions(one, "from start") &&
                         !names_an_id(one) && !names_a_kind_of_vertex(one);
    if (may_be_period && !leads && all_values_are(sample, source, is_point_in_time) &&
        all_values_are(sample, target, is_point_in_time))
        return PAIR_NONE;
    if (role_fit(one, ROLE_SOURCE) && role_fit(other, ROLE_TARGET))
        return leads && pairing > PAIR_LEADING ? PAIR_LEADING : pairing;
    if (is_in_series(sample, one, other)) return PAIR_NONE;
    if (leads) return pairing > PAIR_LEADING ? PAIR_LEADING : pairing;
    bool fits = is_mostly_filled(sample, source) && is_mostly_filled(sample, target) &&
                !has_fractions(sample, source);
    return fits ? pairing : PAIR_NONE;
}

/* Among equally sure pairs, the lowest is suggested: an index is unique, and people know symbols.
 */
static size_t preference(const Sample *sample, uint32_t source, uint32_t target, Pairing pairing) {
    Text name = column_name(sample, source);
    if (pairing == PAIR_ENDS)
        return role_fit(name, ROLE_SOURCE) + role_fit(column_name(sample, target), ROLE_TARGET);
    return !name_mentions(name, "index idx symbol");
}

static Text kind_in_column(const Sample *sample, uint32_t column) {
    Text space = id_space_named(column_name(sample, column), &(bool){false});
    return space.length > 0 ? space : column_name(sample, column);
}

static bool first_columns_are_ends(const Sample *sample, uint32_t first, const Columns *pair) {
    if (count_min(pair->source, pair->target) <= first + 1) return false;
    /* The two sides of a bipartite graph, such as users and items, share no values. */
    if (id_spaces_differ(kind_in_column(sample, first), kind_in_column(sample, first + 1), false) &&
        !name_mentions(column_name(sample, pair->source), "from source src start origin"))
        return true;
    return !names_an_id(column_name(sample, first)) && may_be_end(sample, first) &&
           may_be_end(sample, first + 1) && overlap_of(sample, first, first + 1).shared > 0;
}

EndsVerdict find_named_ends(const Sample *sample, uint32_t first, Columns *columns) {
    uint32_t width = (uint32_t)count_min(sample_width(sample), PAIRED_COLUMNS), rivals = 0;
    Pairing best = PAIR_NONE;
    size_t best_preference = SIZE_MAX;
    Columns found = *columns;
    for (uint32_t source = 0; source < width; source++)
        for (uint32_t target = 0; target < width; target++) {
            Pairing pairing =
                source == target ? PAIR_NONE : judge_pair(sample, first, source, target);
            if (pairing == PAIR_NONE || pairing > best) continue;
            size_t place = preference(sample, source, target, pairing);
            rivals = pairing == best ? rivals + 1 : 0;
            if (pairing == best && place >= best_preference) continue;
            best = pairing;
            best_preference = place;
            found.source = source;
            found.target = target;
        }
    if (best == PAIR_NONE) return ENDS_ABSENT;
    Text name = column_name(sample, found.source);
    bool is_usual = role_fit(name, ROLE_SOURCE) > 0;
    if (best > PAIR_VERTICES && first_columns_are_ends(sample, first, &found)) return ENDS_ABSENT;
    *columns = found;
    if (best == PAIR_ENDS) return ENDS_FOUND;
    bool is_vague = best == PAIR_OTHER && !is_usual && !names_a_kind_of_vertex(name) &&
                    !names_an_id(name) && count_min(found.source, found.target) > first + 1;
    return rivals > 0 || is_vague ? ENDS_DOUBTFUL : ENDS_FOUND;
}

static bool may_be_suggested(const Sample *sample, uint32_t column) {
    Text name = column_name(sample, column);
    return may_be_end(sample, column) && is_mostly_filled(sample, column) &&
           !has_fractions(sample, column) &&
           (quantity_named(name) == QUANTITY_UNKNOWN || names_an_id(name)) &&
           !role_fit(name, ROLE_RELATION);
}

/* The values that the best pair shares, counted twice for neighbours. */
static size_t find_best_pair(const Sample *sample, bool with_counters, Columns *columns) {
    uint32_t width = (uint32_t)count_min(sample_width(sample), COMPARED_COLUMNS);
    bool allowed[COMPARED_COLUMNS];
    size_t best = 0;
    for (uint32_t target = 0; target < width; target++) {
        allowed[target] = may_be_suggested(sample, target) &&
                          (with_counters || target > 0 || !is_counter(sample, target));
        for (uint32_t source = 0; allowed[target] && source < target; source++) {
            size_t score = allowed[source]
                               ? overlap_of(sample, source, target).shared << (source + 1 == target)
                               : 0;
            if (score <= best) continue;
            best = score;
            columns->source = source;
            columns->target = target;
        }
    }
    return best;
}

/* Columns of small numbers share some values by chance, but few of those that the wider one has. */
static bool share_well(const Sample *sample, const Columns *columns) {
    Overlap overlap = overlap_of(sample, columns->source, columns->target);
    return 4 * overlap.shared >= count_max(overlap.distinct[0], overlap.distinct[1]) &&
           overlap.distinct[0] > 1 && overlap.distinct[1] > 1;
}

bool find_sharing_ends(const Sample *sample, Columns *columns) {
    /* A first column that counts the rows shares values with any numbered vertices, so it comes
     * last. */
    if (find_best_pair(sample, false, columns) > 0 &&
        (share_well(sample, columns) || columns->source == 1))
        return true;
    return find_best_pair(sample, true, columns) > 0;
}

static bool is_measurement(const Sample *sample, uint32_t column) {
    Quantity quantity = quantity_named(column_name(sample, column));
    return sample_width(sample) > 2 && (quantity == QUANTITY_COST || is_score(quantity)) &&
           all_values_are(sample, column, is_number);
}

const char *doubt_ends(const Sample *sample, const Columns *columns) {
    const char *reason = reason_against(sample, columns->source);
    if (!reason) reason = reason_against(sample, columns->target);
    if (reason) return reason;
    if (is_measurement(sample, columns->source) || is_measurement(sample, columns->target))
        return "is named as a measurement";
    size_t rows = body_rows(sample);
    if (rows < 2 || sample_width(sample) < 3) return NULL;
    Overlap overlap = overlap_of(sample, columns->source, columns->target);
    bool is_unique = overlap.distinct[0] == rows;
    if (overlap.shared > 0 ||
        !(is_unique ||
          (sample_width(sample) > 3 &&
           count_distinct_pairs(sample, columns->source, columns->target) == overlap.distinct[0])))
        return NULL;
    Columns others = *columns;
    bool has_rival = find_sharing_ends(sample, &others) && others.source > columns->source &&
                     share_well(sample, &others);
    /* A weight shares values with numbered vertices too, so numbers need more evidence. */
    if (has_rival && is_numeric_column(sample, sample->body, others.target))
        has_rival = overlap_of(sample, others.source, others.target).shared >= CONVINCING_VALUES &&
                    (is_counter(sample, columns->source) ||
                     !is_numeric_column(sample, sample->body, columns->source));
    Text second = column_name(sample, columns->target);
    bool is_named_so =
        is_unique && (sample_width(sample) > 3 || (rows > 4 && is_flag(sample, columns->target))) &&
        names_an_id(column_name(sample, columns->source)) && !names_an_id(second) &&
        (!names_a_kind_of_vertex(second) || role_fit(second, ROLE_SHOWN));
    if (!has_rival && !is_named_so) return NULL;
    return is_unique ? "is the row's own id" : "merely describes the other";
}
