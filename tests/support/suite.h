/* Runs a list of CUnit tests, alone or on the ranks of an MPI job. */
#ifndef STEIN_TESTS_SUITE_H
#define STEIN_TESTS_SUITE_H

#include "mpi/transport/transport.h"

#include <CUnit/CUnit.h>
#include <stdio.h>

typedef struct {
    const char *name;
    void (*run)(void);
} Test;

#define TEST(function)                                                                             \
    { #function, function }

/* The exit status of a suite that could not run, which CTest reports as skipped. */
enum { EXIT_SKIPPED = 77 };

/* Each returns the exit status. */
int run_suite(const char *name, const Test *tests, size_t count);
int run_suite_on_ranks(const char *name, const Test *tests, size_t count);
#define RUN_SUITE(tests) run_suite(__FILE__, (tests), sizeof(tests) / sizeof *(tests))
#define RUN_SUITE_ON_RANKS(tests)                                                                  \
    run_suite_on_ranks(__FILE__, (tests), sizeof(tests) / sizeof *(tests))

/* The job's ranks under run_suite_on_ranks; otherwise one rank. */
Transport *test_transport(void);
Team *test_team(void);

/* Ends the program, since a rank that left a test early would make the others wait for ever. */
_Noreturn void abandon_suite(const char *file, int line, const char *what, const char *why);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)CU_assertImplementation(CU_TRUE, __LINE__, "", __FILE__, "", CU_FALSE)    \
                 : abandon_suite(__FILE__, __LINE__, #condition, "is false"))
/* For a call that fills `error` when it fails. */
#define REQUIRE_OK(call, error)                                                                    \
    ((call) ? (void)0 : abandon_suite(__FILE__, __LINE__, #call, (error)->message))

#endif
