/* Reads the files of one graph on all ranks. */
#ifndef STEIN_READ_READ_H
#define STEIN_READ_READ_H

#include "io/read/options.h"
#include "src/base/reporter.h"
#include "src/build/ingest/graph_sink.h"
#include "src/team/team.h"

/* Collective. Reads the graph's files, directories and archives ("-" is the
 * standard input of rank 0) and the label tables of `options`. Each item reaches the sink of one
 * rank; which rank, and in what order, depends on the number of ranks. A file's terminals, and its
 * elimination order, reach one rank in the file's order. The last call to the sink is
 * `synchronize`. Notes say what each file was taken for. */
bool read_graph(Team *team, const char *const *paths, size_t count, const ReadOptions *options,
                const GraphSink *sink, const Reporter *reporter, Error *error);

typedef struct {
    uint64_t edges;
    uint64_t vertices;   /* rough: from the share of distinct names in the sample */
    uint64_t name_bytes; /* of these vertices */
    uint64_t text_bytes; /* literals and label tables */
    bool exact;          /* all of the input was counted */
} InputEstimate;

/* Collective, and the same on all ranks. Scales up the first few megabytes of each file. Fails for
 * a pipe, which has no size and cannot be read twice. */
bool estimate_input(Team *team, const char *const *paths, size_t count, const ReadOptions *options,
                    InputEstimate *estimate, Error *error);

#endif
