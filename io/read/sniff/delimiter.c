#include "io/read/sniff/delimiter.h"

/* How well a delimiter splits the rows. */
typedef struct {
    char delimiter;
    size_t rows;
    size_t split; /* rows of two cells or more */
    size_t even;  /* rows of the usual width */
    uint32_t width;
    size_t gapped;  /* rows, after the first, with an empty cell among the first two */
    size_t edges;   /* rows that are two cells without a usual delimiter, and then a weight */
    size_t numbers; /* rows of nothing but numbers */
    uint32_t first_width;
} Trial;

static bool holds_delimiter(Text cell) {
    return text_find(cell, ',') || text_find(cell, ';') || text_find(cell, '|');
}

static bool try_delimiter(Sample *sample, Sniffer *sniffer, char delimiter, Trial *trial) {
    if (!sample_split(sample, sniffer, delimiter, TRIAL_ROWS)) return false;
    *trial = (Trial){delimiter, sample->rows.count, .width = usual_width(sample, 0)};
    if (trial->rows > 0) trial->first_width = sample->rows.items[0].width;
    for (size_t at = 0; at < sample->rows.count; at++) {
        uint32_t width = sample->rows.items[at].width, numbers = 0;
        Text first = cell_at(sample, at, 0), second = cell_at(sample, at, 1);
        Text third = cell_at(sample, at, 2);
        while (numbers < width && is_number(cell_at(sample, at, numbers)))
            numbers++;
        bool plain_ends = !holds_delimiter(first) && !holds_delimiter(second);
        trial->split += width >= 2;
        trial->even += width == trial->width;
        trial->gapped += at > 0 && width > 2 && (first.length == 0 || second.length == 0);
        trial->edges +=
            plain_ends && width == 3 && (is_number(third) || text_opens_with(third, "{"));
        trial->numbers += plain_ends && numbers == width && width >= 2;
    }
    return true;
}

static bool splits_most(const Trial *trial) {
    return 2 * trial->split > trial->rows;
}

static bool beats(const Trial *trial, const Trial *best) {
    if (best->delimiter == '\t' && splits_most(best) && best->split >= trial->split) return false;
    if (splits_most(trial) != splits_most(best)) return splits_most(trial);
    return trial->even != best->even ? trial->even > best->even : trial->width > best->width;
}

static bool blanks_beat(const Trial *blanks, const Trial *best, bool labels) {
    if (best->split == 0 || (!splits_most(best) && blanks->split > best->split)) return true;
    if (labels) return false;
    /* In "a b 1,5" the comma belongs to the weight. */
    if (best->delimiter != '\t') return 2 * blanks->edges > blanks->rows;
    /* Tabs that only line the columns up, or that alternate with spaces. */
    if (best->even == best->rows && best->width == blanks->width) return false;
    bool even = blanks->even == blanks->rows;
    return blanks->numbers == blanks->rows
               ? even || best->width < blanks->width || best->split < blanks->split
               : even && (best->gapped > 0 || best->split < best->rows);
}

/* Where rows open with a tuple such as "(1, 2)", what follows it is the delimiter; 0 otherwise. */
static char delimiter_after_tuples(Text head) {
    size_t lines = 0, tuples = 0;
    char delimiter = 0;
    for (Text line; lines < TRIAL_ROWS && take_content(&head, "#%", &line, &(uint64_t){0});
         lines++) {
        const char *close = text_opens_with(line, "(") ? find_closing_bracket(line) : NULL;
        if (!close || close + 1 == text_end(line) || !is_one_of(close[1], " \t,;|") ||
            !text_find(text_between(line.bytes, close), ','))
            continue;
        delimiter = close[1];
        tuples++;
    }
    return (char)(4 * tuples > lines ? delimiter : 0);
}

/* These signs also stand inside names, so one is the delimiter only if it splits nearly all rows
 * alike, and the usual delimiter leaves the first row whole or gives far fewer cells. */
static bool try_rare_delimiters(Sample *sample, Sniffer *sniffer, Trial *best) {
    for (const char *candidate = "#^~"; *candidate; candidate++) {
        Trial trial;
        if (!text_find(sniffer->head, *candidate)) continue;
        if (!try_delimiter(sample, sniffer, *candidate, &trial)) return false;
        bool is_even = trial.split == trial.rows && 10 * trial.even >= 9 * trial.rows &&
                       trial.first_width >= trial.width;
        bool usual_fails =
            best->first_width < 2 || (best->delimiter != '\t' && trial.width > 2 * best->width + 1);
        if (trial.rows > 0 && is_even && usual_fails) *best = trial;
    }
    return true;
}

bool detect_delimiter(Sample *sample, Sniffer *sniffer, char *delimiter) {
    bool csv = sniffer->dialect->format == FORMAT_TABLE && format_is_among(sniffer, "csv");
    Trial best, trial;
    *delimiter = delimiter_after_tuples(sniffer->head);
    if (*delimiter) return true;
    if (!try_delimiter(sample, sniffer, '\t', &best)) return false;
    for (const char *candidate = ";,|"; *candidate; candidate++) {
        if (!text_find(sniffer->head, *candidate)) continue;
        if (!try_delimiter(sample, sniffer, *candidate, &trial)) return false;
        if (beats(&trial, &best)) best = trial;
    }
    if (!try_delimiter(sample, sniffer, ' ', &trial)) return false;
    if (csv && best.split == 0) best.delimiter = ',';
    if (!csv && blanks_beat(&trial, &best, sniffer->dialect->format == FORMAT_LABELS)) best = trial;
    if (!try_rare_delimiters(sample, sniffer, &best)) return false;
    *delimiter = best.delimiter;
    return true;
}

/* By an option, or by the line "sep=;" that Excel understands; 0 if by neither. */
static char given_delimiter(Sniffer *sniffer) {
    Text rest = sniffer->head, line, option = option_text(sniffer->options->delimiter);
    char declared = 0;
    if (take_line(&rest, &line)) {
        line = text_after(line, text_opens_with(line, "\""));
        if (starts_with_word(line, "sep=") && line.length > 4 &&
            is_one_of(line.bytes[4], "\t;,|:")) {
            declared = line.bytes[4];
            sniffer->dialect->first_line = 2;
        }
    }
    if (sniffer->dialect->format != FORMAT_TABLE) return declared;
    if (option.length > 0) return delimiter_named(option);
    return (char)(format_is_among(sniffer, "tsv") ? '\t' : declared);
}

static bool is_marked_name(Text cell) {
    return text_opens_with(cell, "#%") && cell.length > 1 && !is_one_of(cell.bytes[1], " #%");
}

/* A name such as a hashtag opens its line as a comment does. Such lines are data if names of that
 * kind also stand in the second column, or if every row opens with one. */
static bool has_marked_names(const Sample *sample) {
    size_t rows = sample->rows.count;
    return count_cells(sample, 0, 1, is_marked_name) > 0 ||
           (rows > 2 && count_cells(sample, 0, 0, is_marked_name) == rows &&
            count_filled(sample, 0, 1) == rows);
}

bool sample_take(Sample *sample, Sniffer *sniffer, DelimiterRule detect) {
    Punctuation *punctuation = &sniffer->dialect->punctuation;
    char delimiter = given_delimiter(sniffer);
    punctuation->tuples = delimiter_after_tuples(sniffer->head) != 0;
    for (int attempt = 0; attempt < 2; attempt++) {
        char chosen = delimiter;
        punctuation->marks_open_names = attempt == 0;
        if (!chosen && !detect(sample, sniffer, &chosen)) return false;
        if (!sample_split(sample, sniffer, chosen, SAMPLE_ROWS)) return false;
        if (has_marked_names(sample)) break;
    }
    return true;
}
