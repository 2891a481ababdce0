/* Detects which column of a label table names the vertex, and which one is shown for it. */
#include "io/read/sniff/delimiter.h"
#include "io/read/sniff/families.h"
#include "io/read/sniff/heading.h"
#include "io/read/sniff/values.h"

static bool mentions_label(Text name) {
    for (; name.length > 0; name = text_after(name, 1))
        if (role_fit(name, ROLE_SHOWN)) return true;
    return false;
}

/* A column that says the same in every row tells no vertex from another. */
static bool varies(const Sample *sample, uint32_t column) {
    return body_rows(sample) < 2 || overlap_of(sample, column, column).shared != 1;
}

static void choose_label_columns(const Sample *sample, Columns *columns) {
    *columns = (Columns){0, NO_COLUMN, NO_COLUMN, column_in_role(sample, ROLE_SHOWN), NO_COLUMN};
    uint32_t width = usual_width(sample, 0);
    if (width > 2 && column_name(sample, 0).length == 0 &&
        role_fit(column_name(sample, 1), ROLE_VERTEX) && columns->label != 1)
        columns->source = 1;
    if (columns->label <= columns->source) columns->label = NO_COLUMN;
    for (uint32_t column = columns->source + 1; column < width; column++)
        if (columns->label == NO_COLUMN && mentions_label(column_name(sample, column)))
            columns->label = column;
    for (uint32_t column = columns->source + 1; column < width; column++)
        if (columns->label == NO_COLUMN && !is_numeric_column(sample, sample->body, column) &&
            varies(sample, column))
            columns->label = column;
    if (columns->label == NO_COLUMN) columns->label = columns->source + 1;
    if (sample->delimiter == ' ') columns->label = columns->source + 1;
}

static bool names_a_text(Text relation) {
    return role_fit(relation, ROLE_SHOWN) || name_mentions(relation, "label alias description");
}

/* Rows of a vertex, a word such as "label", and the text, as KGTK writes them. */
static bool take_as_triples(const Sample *sample, Columns *columns) {
    Columns found = {column_named(sample, text_of("node1")), column_named(sample, text_of("node2")),
                     NO_COLUMN, column_named(sample, text_of("label")), NO_COLUMN};
    if (found.source == NO_COLUMN || found.target == NO_COLUMN || found.label == NO_COLUMN) {
        found = (Columns){0, 2, NO_COLUMN, 1, NO_COLUMN};
        if (sample->delimiter == ' ' || sample_width(sample) < 3 ||
            !all_values_are(sample, 1, names_a_text))
            return false;
    }
    *columns = found;
    return true;
}

static void choose_layout(Sample *sample, Sniffer *sniffer) {
    Columns *columns = &sniffer->dialect->columns;
    find_heading(sample, sniffer, text_of(""));
    bool triples = take_as_triples(sample, columns);
    if (!triples) choose_label_columns(sample, columns);
    describe_delimiter(sniffer, "a label table");
    describe_heading(sample, sniffer);
    describe_column(sample, sniffer, "; vertex in column", columns->source);
    if (triples) describe_column(sample, sniffer, ", its text in column", columns->target);
    describe_column(sample, sniffer,
                    triples ? ", the kind of text in column" : ", its label in column",
                    columns->label);
}

bool sniff_labels(Sniffer *sniffer) {
    Sample sample = {0};
    sniffer->dialect->format = FORMAT_LABELS;
    bool ok = sample_take(&sample, sniffer, detect_delimiter);
    if (ok) choose_layout(&sample, sniffer);
    sample_free(&sample);
    return ok;
}
