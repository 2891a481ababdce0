/* Reads files on the test's ranks, and writes down all that reaches the sink. */
#ifndef STEIN_TESTS_TRANSCRIPT_H
#define STEIN_TESTS_TRANSCRIPT_H

#include "mpi/read/read.h"
#include "src/base/text_list.h"
#include "tests/support/scratch.h"

/* The same on all ranks. An item is one of
 *     a|b   a|b|25e-1   a|b|1|relation   vertex a   label a|text   text a|text
 *     prefix p|iri   terminal a   eliminate a   prize a|-2   weight a|3
 * with "label2" for a label of that role, and "annotation " before the texts of a label table. */
typedef struct {
    bool ok, iris;
    Error error;
    TextList items; /* by rank, then as they came */
    Buffer sorted;  /* the items, sorted and joined by "; ", as a string */
    Buffer notes;   /* as a string */
} Transcript;

/* Collective. `options` may be NULL. */
Transcript transcribe(const char *const *paths, size_t count, const ReadOptions *options);
void transcript_free(Transcript *transcript);

/* As in an item: "-25e-1". Returns `text`. */
enum { PRIZE_TEXT_SIZE = 48 };
const char *prize_text(Prize prize, char text[PRIZE_TEXT_SIZE]);

/* Collective: rank 0 writes the file. */
Path share_file(const Path *directory, const char *name, Text contents);

/* A file and what must come of it: the sorted items, or else an error that holds `refusal`. */
typedef struct {
    const char *contents, *items, *refusal;
    const char *note; /* part of the notes and warnings; may be NULL */
    const char *name; /* "input" if NULL */
    size_t length;    /* of contents that hold a zero byte */
    ReadOptions options;
} ReadCase;

/* Collective. Reads each file whole, and in rounds of a few bytes. */
void check_read_cases(const ReadCase *cases, size_t count);
#define CHECK_READ_CASES(cases) check_read_cases((cases), sizeof(cases) / sizeof *(cases))

#define OPTION_LIST(...)                                                                           \
    { (const char *const[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *) }

#endif
