#include "tests/support/suite.h"

#include "src/base/ledger.h"

#include <CUnit/Basic.h>

static Transport *transport;

Transport *test_transport(void) {
    return transport;
}

Team *test_team(void) {
    return transport_team(transport);
}

void abandon_suite(const char *file, int line, const char *what, const char *why) {
    fprintf(stderr, "%s:%d: %s: %s\n", file, line, what, why);
    _Exit(EXIT_FAILURE);
}

static int run_on(MPI_Comm comm, const char *name, const Test *tests, size_t count) {
    Error error = {0};
    REQUIRE_OK(transport = transport_open(comm, &error), &error);
    if (CU_initialize_registry() != CUE_SUCCESS) return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite(name, NULL, NULL);
    for (size_t at = 0; at < count; at++)
        if (!CU_add_test(suite, tests[at].name, tests[at].run)) return EXIT_FAILURE;
    CU_basic_set_mode(test_team()->rank == 0 ? CU_BRM_VERBOSE : CU_BRM_SILENT);
    CU_basic_run_tests();
    unsigned failures = CU_get_number_of_failures();
    if (failures && test_team()->rank != 0) CU_basic_show_failures(CU_get_failure_list());
    CU_cleanup_registry();
    transport_close(transport);
    /* A leak, or a block that bypassed the ledger, would use up the limit of a long batch. */
    if (!failures && ledger_held() != 0)
        abandon_suite(name, 0, "the ledger", "does not return to 0");
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

int run_suite(const char *name, const Test *tests, size_t count) {
    return run_on(MPI_COMM_NULL, name, tests, count);
}

int run_suite_on_ranks(const char *name, const Test *tests, size_t count) {
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    int status = run_on(MPI_COMM_WORLD, name, tests, count);
    MPI_Finalize();
    return status;
}
