#include "src/plan/methods.h"

#include "src/plan/alternatives.h"
#include "src/plan/gathered_methods.h"
#include "src/sharded/climb/method.h"
#include "src/sharded/growth/method.h"
#include "src/sharded/partition/method.h"
#include "src/sharded/routed_bound/method.h"
#include "src/sharded/sweep/method.h"

#include <string.h>

const MethodType *const METHODS[MAX_METHODS] = {
    &GROWTH_METHOD,             /* few terminals, on a wide graph */
    &SWEEP_METHOD,              /* few terminals, on any graph */
    &CLIMB_METHOD,              /* few terminals, from the Steiner sets */
    &PORTFOLIO_METHOD,          /* any number, on one rank */
    &ROUTED_PARTITION_METHOD,   /* any number on a narrow graph, across ranks */
    &GATHERED_PARTITION_METHOD, /* the same on one rank */
    &GROWTH_BOUND_METHOD,       /* a tree and a bound for few terminals */
    &GATHERED_BOUND_METHOD,     /* a tree and a bound, on one rank */
    &ROUTED_BOUND_METHOD,       /* the same across ranks */
    &ALTERNATIVES_METHOD,       /* several trees, from the part of the graph that they touch */
    &ENUMERATE_METHOD,          /* the same from the whole graph, on one rank */
};

const char *method_name(Method method) {
    for (const MethodType *const *type = METHODS; *type; type++)
        if ((*type)->method == method) return (*type)->name;
    return "auto";
}

const char *method_choice(uint32_t number) {
    return number < METHOD_ENUMERATE ? method_name((Method)number) : NULL;
}

bool method_by_name(const char *name, Method *method) {
    for (uint32_t number = 0; method_choice(number); number++) {
        if (strcmp(method_choice(number), name) != 0) continue;
        *method = (Method)number;
        return true;
    }
    return false;
}

bool workspace_of(Workspaces *workspaces, const MethodType *type, void **workspace, Error *error) {
    size_t row = 0;
    while (METHODS[row] != type)
        row++;
    if (type->create && !workspaces->of_method[row])
        workspaces->of_method[row] = type->create(workspaces->context, error);
    *workspace = workspaces->of_method[row];
    return *workspace || !type->create;
}

bool workspaces_warm(Workspaces *workspaces, Error *error) {
    for (const MethodType *const *type = METHODS; *type; type++) {
        void *workspace = NULL;
        if ((*type)->warm && (!workspace_of(workspaces, *type, &workspace, error) ||
                              !(*type)->warm(workspaces->context, workspace, error)))
            return false;
    }
    return true;
}

void workspaces_shed(Workspaces *workspaces) {
    for (size_t row = 0; METHODS[row]; row++)
        if (workspaces->of_method[row] && METHODS[row]->shed)
            METHODS[row]->shed(workspaces->of_method[row]);
    mail_release(workspaces->context->mail);
}

void workspaces_destroy(Workspaces *workspaces) {
    for (size_t row = 0; METHODS[row]; row++) {
        if (workspaces->of_method[row]) METHODS[row]->destroy(workspaces->of_method[row]);
        workspaces->of_method[row] = NULL;
    }
}
