/* What the sampled cells of a column say about it. Nothing here looks at the header. */
#ifndef STEIN_READ_VALUES_H
#define STEIN_READ_VALUES_H

#include "io/read/sniff/sample.h"

static inline size_t body_rows(const Sample *sample) {
    return sample->rows.count - sample->body;
}

/* The cells of the body that are neither empty nor a placeholder. */
size_t count_values(const Sample *sample, uint32_t column);
/* Whether the column has values, and all of them pass. */
bool all_values_are(const Sample *sample, uint32_t column, bool (*passes)(Text));

bool is_count(Text cell);
bool is_fraction(Text cell); /* a number that is not whole */
bool is_boolean(Text cell);
bool is_geometry(Text cell); /* well-known text, its binary form in hexadecimal, or GeoJSON */
bool is_year(Text cell);
bool is_date_in_digits(Text cell); /* 20240131 */
bool is_unix_time(Text cell);
bool is_point_in_time(Text cell); /* either of those, a date or a time of day */

/* Whether the column counts the rows, in steps of 1. */
bool is_counter(const Sample *sample, uint32_t column);
/* Whether it holds only 0 and 1, or only -1 and 1, and both of them. */
bool is_flag(const Sample *sample, uint32_t column);

/* How many different values two columns have, and how many of them stand in both. */
typedef struct {
    size_t distinct[2], shared;
} Overlap;

Overlap overlap_of(const Sample *sample, uint32_t first, uint32_t second);
size_t count_distinct_pairs(const Sample *sample, uint32_t first, uint32_t second);

#endif
