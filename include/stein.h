/* libstein: exact Steiner trees from an index that is sharded across MPI ranks.
 *
 * A collective function is called by all ranks of the context, in the same order and with the same
 * options and arguments, and returns the same status and message on all. A local function involves
 * no other rank. Arguments are only borrowed, unless a function says otherwise. The library writes
 * only to the streams that it is given, and never exits.
 *
 * One thread at a time may use a context and what was opened with it, and several threads may each
 * use their own. All contexts share one count of the memory that the library holds, to which their
 * limits apply. A build calls METIS and HDF5, which have global state, under a lock. While METIS
 * runs, rand() and random() have a state of stein's, so no other thread may call them; the caller's
 * state is then put back.
 *
 * A program that has no mpi.h defines STEIN_NO_MPI before it includes this file. */
#ifndef STEIN_H
#define STEIN_H

#ifndef STEIN_NO_MPI
#include <mpi.h>
#endif
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define STEIN_API __attribute__((visibility("default")))
#else
#define STEIN_API
#endif

/* These are also the program's exit statuses. */
typedef enum {
    STEIN_OK = 0,
    STEIN_NO_TREE = 1,   /* the terminals are not connected */
    STEIN_BAD_INPUT = 2, /* wrong usage or input */
    STEIN_FAILED = 3     /* a failure of the system, a limit, or a damaged index */
} stein_status;

typedef struct stein_context stein_context;
typedef struct stein_index stein_index;
typedef struct stein_answer stein_answer;

/* Local. Such as "1.0.0"; not to be freed. */
STEIN_API const char *stein_version(void);

/* ---- Contexts: the ranks, the options and the last message ---- */

/* Collective over `comm`, which is duplicated. MPI_COMM_NULL means this process alone, and needs no
 * MPI_Init. On failure `*context` is NULL. */
#ifndef STEIN_NO_MPI
STEIN_API stein_status stein_context_create(MPI_Comm comm, stein_context **context);
#endif

/* The same for this process alone; and for a communicator given by its Fortran handle, as
 * MPI_Comm_c2f and mpi4py's py2f give it. */
STEIN_API stein_status stein_context_create_alone(stein_context **context);
STEIN_API stein_status stein_context_create_fortran(int64_t comm, stein_context **context);

/* Collective; after the context's indexes are closed and before MPI_Finalize. NULL is allowed. */
STEIN_API void stein_context_free(stein_context *context);

/* Local. Why the last call did not return STEIN_OK. Valid until the next call with this context. */
STEIN_API const char *stein_message(const stein_context *context);

/* Local. Sets an option for the calls that follow. Names and values are those of the command line,
 * without the dashes: ("method", "sweep"), ("memory", "4G"). A switch takes "yes" or "no". An
 * option that may be repeated gains a value. NULL restores the default. The option "wording" says
 * how messages name options: as in this "library", as "flags", or as Python's "keywords". */
STEIN_API stein_status stein_set(stein_context *context, const char *option, const char *value);

/* Local, and safe in another thread or a signal handler. Makes the call that is using the context
 * return STEIN_FAILED: at once, or when METIS returns. Ranks that are not interrupted themselves
 * follow when they next communicate. The context and its indexes stay usable. A call that has not
 * begun yet is not affected. */
STEIN_API void stein_interrupt(stein_context *context);

/* Later versions may add kinds. */
typedef enum {
    STEIN_EVENT_PHASE,    /* a phase begins; the text is its name */
    STEIN_EVENT_PROGRESS, /* how far a long phase has come */
    STEIN_EVENT_NOTE,     /* what was read, assumed or dropped */
    STEIN_EVENT_WARNING
} stein_event;

typedef void (*stein_listener)(void *data, stein_event event, const char *text);

/* Local. The listener, which may be NULL, is called on rank 0 only. Of libstein it may call only
 * stein_interrupt. */
STEIN_API void stein_listen(stein_context *context, stein_listener listener, void *data);

/* ---- Indexes ---- */

/* Collective. Indexes the graph that `count` files hold ("-" is standard input), into the
 * directory `path`. The index appears whole or not at all. */
STEIN_API stein_status stein_build(stein_context *context, const char *path, size_t count,
                                   const char *const *files);

/* Collective, but each rank gives its own `count` edges, which may be none. Edge i joins sources[i]
 * and targets[i]. A vertex v is called names[v], in UTF-8, or, where `names` is NULL, by its
 * decimal digits. A weight counts as the shortest decimal that gives that double; without `weights`
 * all are 1. The options "weights" and "labels" apply as they do to files. */
STEIN_API stein_status stein_build_edges(stein_context *context, const char *path, size_t count,
                                         const int64_t *sources, const int64_t *targets,
                                         const double *weights, const char *const *names);

/* Like the last two, but the index is open at once, touches no disk, and ends with stein_close.
 * On failure `*index` is NULL. */
STEIN_API stein_status stein_build_in_memory(stein_context *context, size_t count,
                                             const char *const *files, stein_index **index);
STEIN_API stein_status stein_build_edges_in_memory(stein_context *context, size_t count,
                                                   const int64_t *sources, const int64_t *targets,
                                                   const double *weights, const char *const *names,
                                                   stein_index **index);

/* Collective. Any number of ranks opens any index. On failure `*index` is NULL. */
STEIN_API stein_status stein_open(stein_context *context, const char *path, stein_index **index);

/* Collective. NULL is allowed. */
STEIN_API void stein_close(stein_index *index);

/* Collective. Checks every checksum, and the three conditions of a tree decomposition. */
STEIN_API stein_status stein_verify(stein_index *index);

/* ---- Queries ----
 * Each is collective, and gives every rank the answer, whatever the status. The caller frees it
 * with stein_answer_free, at any time. It is NULL only if there was no memory for it, or the call
 * was interrupted at its start. */

/* The minimum tree on `count` terminals. If `group_sizes` is NULL, each of `names` is a terminal as
 * on the command line. Otherwise the tree touches a member of each of `count` groups, and `names`
 * lists the members of one group after another. */
STEIN_API stein_status stein_query(stein_index *index, size_t count, const char *const *names,
                                   const size_t *group_sizes, stein_answer **answer);

/* The minimum tree that touches a match of each keyword. */
STEIN_API stein_status stein_search(stein_index *index, size_t count, const char *const *keywords,
                                    stein_answer **answer);

/* Like the last two, but each of the `count` groups or keywords has a prize, and the tree minimises
 * its cost plus the prizes that it misses. A prize of INFINITY makes a terminal. A negative one is
 * the cost of using each member. A prize counts as the shortest decimal that gives that double.
 * These replace the prizes of the option "prizes", and `count` may be 0. */
STEIN_API stein_status stein_query_prizes(stein_index *index, size_t count,
                                          const char *const *names, const size_t *group_sizes,
                                          const double *prizes, stein_answer **answer);
STEIN_API stein_status stein_search_prizes(stein_index *index, size_t count,
                                           const char *const *keywords, const double *prizes,
                                           stein_answer **answer);

/* One query on the graph in `file`, with no index kept. With a `count` of 0, the terminals are
 * those that the file lists. Its prizes or vertex weights count too. */
STEIN_API stein_status stein_solve(stein_context *context, const char *file, size_t count,
                                   const char *const *terminals, stein_answer **answer);

/* Only the library makes these, and later versions may add fields at the end. Vertices are numbered
 * from 0. Costs and weights are exact decimals. A label that is missing is "". */
typedef struct {
    int optimal;             /* 0 if the objective is only bounded */
    const char *cost;        /* the sum of the weights */
    const char *lower_bound; /* on the objective, and equal to it if the tree is optimal */
    const char *method;
    double seconds;
    size_t vertex_count;
    const char *const *names;  /* [vertex_count] */
    const char *const *labels; /* [vertex_count] */
    size_t edge_count;
    const size_t *sources, *targets; /* [edge_count] */
    const char *const *weights;      /* [edge_count] */
    const char *const *edge_labels;  /* [edge_count] predicates or relations */
    size_t terminal_count;
    const size_t *terminals; /* [terminal_count] what serves each terminal, group or keyword */

    /* Since version 1.1. */
    const char *objective;     /* the cost, plus any missed prizes, vertex costs and tree costs */
    const char *weight;        /* of a maximum-weight subgraph; otherwise NULL */
    size_t components;         /* 1 unless a forest is allowed, which may also be empty */
    const char *const *prizes; /* [vertex_count] what each collects, less what it costs */
    const char *const *predicate_labels; /* [edge_count] */
    size_t missed_count;
    const char *const *missed; /* [missed_count] as given, with commas between a group's members */
    size_t unknown_count;
    const char *const *unknown; /* [unknown_count] what the option "skip-unknown" left out */
} stein_tree;

/* Local. Tree 0 is the cheapest, and the option "top" asks for more. NULL if the answer has no such
 * tree. The tree belongs to the answer. */
STEIN_API const stein_tree *stein_answer_tree(const stein_answer *answer, size_t number);

/* Local. NULL is allowed. */
STEIN_API void stein_answer_free(stein_answer *answer);

/* ---- Output ----
 * Each is collective. Rank 0 writes to `out`, in the format that the option "format" names, and
 * flushes it; the streams of other ranks are not used. A failed write is STEIN_FAILED. */

/* An answer without a tree is written where the format has a way to say so. */
STEIN_API stein_status stein_write_answer(stein_context *context, const stein_answer *answer,
                                          FILE *out);

/* Answer a query for each line of `file`, in order. Where that is "-" (standard input) or a pipe,
 * each answer is flushed as soon as it is known. A bad query does not stop the others. They return
 * the highest status of any query; a message is left only if the batch itself failed. */
STEIN_API stein_status stein_query_batch(stein_index *index, const char *file, FILE *out);
STEIN_API stein_status stein_search_batch(stein_index *index, const char *file, FILE *out);

/* The vertices that match each keyword. */
STEIN_API stein_status stein_write_matches(stein_index *index, size_t count,
                                           const char *const *keywords, FILE *out);

/* Sizes, width, height, core, orders of the Steiner sets, and shards. */
STEIN_API stein_status stein_write_info(stein_index *index, FILE *out);

/* The decomposition, always in the PACE .td format. */
STEIN_API stein_status stein_write_decomposition(stein_index *index, FILE *out);

/* The memory and the index size that stein_build is expected to need. Nothing is built. */
STEIN_API stein_status stein_write_estimate(stein_context *context, size_t count,
                                            const char *const *files, FILE *out);

/* Phases, time, peak memory of each rank, messages and bytes, since the context was created. */
STEIN_API stein_status stein_write_statistics(stein_context *context, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
