#include "io/write/formats.h"

const char *const OUTPUT_FORMAT_NAMES[OUTPUT_FORMAT_COUNT + 1] = {
    [OUTPUT_TEXT] = "text",       [OUTPUT_JSON] = "json",         [OUTPUT_CSV] = "csv",
    [OUTPUT_DOT] = "dot",         [OUTPUT_NTRIPLES] = "ntriples", [OUTPUT_PACE] = "pace",
    [OUTPUT_GRAPHML] = "graphml",
};

const Writer WRITERS[OUTPUT_FORMAT_COUNT] = {
    [OUTPUT_TEXT] = {.write = write_text, .states_problems = true},
    [OUTPUT_JSON] = {.write = write_json, .states_problems = true},
    [OUTPUT_CSV] = {.write = write_csv, .heading = write_csv_heading},
    [OUTPUT_DOT] = {.write = write_dot},
    [OUTPUT_NTRIPLES] = {.write = write_ntriples},
    [OUTPUT_PACE] = {.write = write_pace},
    [OUTPUT_GRAPHML] = {.write = write_graphml,
                        .heading = write_graphml_heading,
                        .ending = "</graphml>\n"},
};
