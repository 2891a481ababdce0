/* Lists the files of a graph and detects their dialects, which every rank then knows before any
 * file is read. The ranks take turns at the files, and read 64 KiB of each. */
#ifndef STEIN_READ_INPUTS_H
#define STEIN_READ_INPUTS_H

#include "io/read/input.h"
#include "io/read/parse.h"
#include "src/team/team.h"

typedef struct {
    const char *path;
    size_t whole; /* which of the named paths it is, or is a part of */
    Dialect dialect;
    bool is_unclear;        /* a part that could not be detected by itself */
    bool has_common_header; /* only the other parts show that it has a header */
    Input *held;            /* a stream, which stays open on rank 0 once it has been sniffed */
    Tally tally;            /* over all ranks, once the file is read */
} InputFile;

/* Empty when zeroed. */
typedef struct {
    Team *team;
    const ReadOptions *options;
    Predicates predicates;
    TextList paths;     /* of the graph's files, each ended by a zero byte */
    TextList left_out;  /* rank 0: what directories and archives hold besides */
    Container *archive; /* left open for its next member */
    InputFile *files;   /* the graph's, then the label tables */
    size_t count, graph_count;
    size_t round_bytes;
    bool rdf;
} Inputs;

/* Collective. Borrows its arguments. Of several faulty files, the first is named. */
bool inputs_open(Inputs *inputs, Team *team, const char *const *paths, size_t count,
                 const ReadOptions *options, Error *error);
void inputs_close(Inputs *inputs);

/* The file after the last that is a part of the same directory or archive as `first`. */
size_t inputs_end_of_whole(const Inputs *inputs, size_t first);

/* Local. Opens a file at its start, or hands over the stream that is held. */
bool inputs_open_file(Inputs *inputs, size_t file, Input *input, Error *error);
void inputs_close_file(Inputs *inputs, Input *input);
/* Local: the next member is looked for from the start of its archive. */
void inputs_close_archive(Inputs *inputs);
/* Local: ready for parse_begin. */
Reading inputs_reading(Inputs *inputs, size_t file, const GraphSink *sink, Error *error);

#endif
