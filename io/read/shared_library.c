#include "io/read/shared_library.h"

#include "io/read/scan.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>

bool load_functions(const char *file, const char *directory, const char *library, const char *names,
                    void *table, Error *error) {
    const int flags = RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE;
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%s/%s", directory, library);
    void *handle = dlopen(text, flags);
    if (!handle) handle = dlopen(library, flags);
    char *slot = table;
    bool ok = handle != NULL;
    for (Text rest = text_of(names), name; ok && (name = take_word(&rest)).length > 0;
         slot += sizeof(void *)) {
        snprintf(text, sizeof text, "%.*s", (int)name.length, name.bytes);
        void *function = dlsym(handle, text);
        memcpy(slot, &function, sizeof function);
        ok = function != NULL;
    }
    if (!ok)
        error_set(error, ERROR_SYSTEM,
                  "%s: reading this needs %s, which cannot be loaded (%s); install it", file,
                  library, dlerror());
    if (handle) dlclose(handle);
    return ok;
}
