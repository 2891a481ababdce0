/* The table of methods, and their workspaces for one open index. */
#ifndef STEIN_PLAN_METHODS_H
#define STEIN_PLAN_METHODS_H

#include "src/query/method.h"

enum { MAX_METHODS = 16 };

/* Ends with NULL. Of methods that look equally cheap, the planner takes the first. */
extern const MethodType *const METHODS[MAX_METHODS];

const char *method_name(Method method);
/* False if users cannot ask for a method of that name. */
bool method_by_name(const char *name, Method *method);
/* The names that users can ask for, from "auto" at 0 on; NULL past the last. */
const char *method_choice(uint32_t number);

/* Set `context` and zero the rest. */
typedef struct {
    QueryContext *context;
    void *of_method[MAX_METHODS]; /* each is created when its method is first used */
} Workspaces;

/* All are local. The workspace of a method that needs none is NULL. */
bool workspace_of(Workspaces *workspaces, const MethodType *type, void **workspace, Error *error);
bool workspaces_warm(Workspaces *workspaces, Error *error);
void workspaces_shed(Workspaces *workspaces);
void workspaces_destroy(Workspaces *workspaces);

#endif
