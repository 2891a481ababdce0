#include "io/read/sniff/conventions.h"

#include "io/read/reading.h"
#include "io/read/sniff/values.h"

#include <stdio.h>

bool sample_tntp(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text rest = sniffer->head, line,
         header = text_of(
             "init_node term_node capacity length free_flow_time b power speed toll link_type");
    uint64_t number = 0, header_line = 1;
    while (take_content(&rest, "", &line, &number) && text_opens_with(line, "<~")) {
        dialect->first_line = number + 1;
        if (starts_with_word(line, "<number of links>"))
            dialect->declared = parse_count(
                text_trim(text_after(line, strlen("<number of links>"))), &dialect->edges);
        /* Names may hold blanks, so only tabs can be trusted to separate them. */
        if (!text_opens_with(line, "~") || !text_find(text_trim(text_after(line, 1)), '\t'))
            continue;
        header = text_trim(text_after(line, 1));
        header_line = number;
    }
    if (!dialect->declared)
        return FAIL(sniffer->error, ERROR_INPUT,
                    "%s:1: this TNTP file declares no <NUMBER OF LINKS>; name the one that holds "
                    "the network, as NAME_net.tntp does",
                    sniffer->name);
    while (text_closes_with(header, "; \t"))
        header.length--;
    dialect->punctuation.tntp = true;
    if (!sample_split(sample, sniffer, ' ', SAMPLE_ROWS)) return false;
    sample->header = (SampleRow){.text = header, .line = header_line};
    return sample_split_row(sample, &sample->header,
                            (Punctuation){.delimiter = text_find(header, '\t') ? '\t' : ' '},
                            sniffer->error);
}

static bool are_vertices_up_to(const Sample *sample, size_t from, uint64_t most) {
    uint64_t vertex;
    for (size_t row = from; row < sample->rows.count; row++)
        if (!parse_count(cell_at(sample, row, 0), &vertex) || vertex > most) return false;
    return true;
}

/* "VERTICES EDGES", as programming contests have it. Above edges without weights it could be one of
 * them. */
static bool take_two_counts(Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    size_t rows = sample->rows.count, lines = count_lines(sniffer->head);
    uint64_t vertices, edges;
    if (!parse_count(cell_at(sample, 0, 0), &vertices) ||
        !parse_count(cell_at(sample, 0, 1), &edges) || edges < rows - 1 ||
        (sniffer->complete && edges >= lines && rows < 4) ||
        !are_vertices_up_to(sample, 1, vertices))
        return true;
    if (count_filled(sample, 1, 2) < rows - 1) {
        if (sniffer->complete && rows > 3 && edges + 1 == lines)
            warn(sniffer,
                 "'%s' may count the vertices and edges, but is assumed to be an edge; --header "
                 "yes leaves it out",
                 EXCERPT(sample->rows.items[0].text));
        return true;
    }
    sample->body = 1;
    dialect->declared = true;
    dialect->edges = edges;
    return check_vertex_claim(sniffer->name, vertices, edges, sniffer->error);
}

/* Whether the row is one number, which is that of the rows below it as far as the sample shows. */
static bool counts_the_rows(const Sample *sample, const Sniffer *sniffer, size_t row) {
    uint64_t count, below = sample->rows.count - row - 1;
    bool is_whole = sniffer->complete && sample->rows.count < SAMPLE_ROWS;
    return sample->rows.items[row].width == 1 && parse_count(cell_at(sample, row, 0), &count) &&
           (is_whole ? count == below : count >= below);
}

/* The number of vertices or of edges alone, or each on a line of its own. */
static void take_lone_counts(Sample *sample, const Sniffer *sniffer) {
    uint64_t count;
    size_t lines = sample->rows.count > 2 && counts_the_rows(sample, sniffer, 1) ? 2 : 1;
    if (parse_count(cell_at(sample, 0, 0), &count) && usual_width(sample, lines) >= 2 &&
        (counts_the_rows(sample, sniffer, 0) || are_vertices_up_to(sample, lines, count)))
        sample->body = lines;
}

bool take_count_lines(Sample *sample, Sniffer *sniffer) {
    if (sample->body > 0 || sample->rows.count < 2 ||
        option_text(sniffer->options->header).length > 0)
        return true;
    if (sample->rows.items[0].width == 1) take_lone_counts(sample, sniffer);
    if (sample->rows.items[0].width == 2 && !take_two_counts(sample, sniffer)) return false;
    if (sample->body > 0)
        sniffer->dialect->first_line = sample->rows.items[sample->body - 1].next_line;
    return true;
}

/* SNAP writes "# Nodes: 5 Edges: 7". */
static uint64_t find_hinted_edges(Text head) {
    uint64_t edges = 0;
    for (Text line; take_line(&head, &line) && text_opens_with(line, "#");)
        for (Text word = take_word(&line); word.length > 0; word = take_word(&line))
            if (is_word(word, "edges:") && parse_count(take_word(&line), &edges)) return edges;
    return 0;
}

/* KONECT writes "% sym posweighted" and "% EDGES VERTICES VERTICES", then u v [weight [time]]. */
static bool is_konect(const Sniffer *sniffer, Text *structure, Text *weights, uint64_t *edges) {
    Text rest = sniffer->head, line;
    if (!take_line(&rest, &line) || !is_word(take_word(&line), "%")) return false;
    *structure = take_word(&line);
    *weights = take_word(&line);
    if (take_line(&rest, &line) && is_word(take_word(&line), "%"))
        parse_count(take_word(&line), edges);
    return place_among(*structure, "sym asym bip") > 0;
}

static bool is_zero(Text cell) {
    return is_word(cell, "0");
}

/* OpenKE writes the number of triples, and then head, tail and relation, each numbered from 0. */
static bool is_openke(const Sample *sample, const Sniffer *sniffer) {
    return sample->body == 1 && sample->header.width == 0 && counts_the_rows(sample, sniffer, 0) &&
           sample_width(sample) == 3 && all_values_are(sample, 0, is_count) &&
           all_values_are(sample, 1, is_count) && all_values_are(sample, 2, is_count) &&
           (text_holds(text_of(sniffer->name), "2id.") || count_cells(sample, 1, 2, is_zero) > 0);
}

bool apply_conventions(const Sample *sample, Sniffer *sniffer) {
    Dialect *dialect = sniffer->dialect;
    Text structure, weights;
    uint64_t edges = 0;
    bool konect = is_konect(sniffer, &structure, &weights, &edges);
    dialect->hinted_edges = konect ? edges : find_hinted_edges(sniffer->head);
    if (sniffer->options->columns || format_is_among(sniffer, "triples")) return false;
    if (is_openke(sample, sniffer)) {
        dialect->columns = (Columns){0, 1, NO_COLUMN, 2, 3};
        return true;
    }
    if (!konect) return false;
    dialect->columns =
        (Columns){0, 1, is_word(weights, "unweighted") ? NO_COLUMN : 2, NO_COLUMN, NO_COLUMN};
    dialect->optional_weight = true;
    /* Each side of a bipartite graph is numbered from 1. */
    if (is_word(structure, "bip"))
        dialect->spaces = (IdSpaces){{"left", "right"}, .apart = true, .share_ids = true};
    return true;
}
