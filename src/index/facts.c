#include "src/index/facts.h"

#include "src/base/text.h"

#include <string.h>

static Fact *find(const Facts *facts, const char *name) {
    for (size_t at = 0; at < facts->count; at++)
        if (strcmp(facts->items[at].name, name) == 0) return &facts->items[at];
    return NULL;
}

static Fact *find_or_add(Facts *facts, const char *name, Error *error) {
    Fact *fact = find(facts, name);
    if (fact) return fact;
    if (!VECTOR_RESERVE(facts, facts->count + 1, error)) return NULL;
    fact = &facts->items[facts->count];
    *fact = (Fact){.name = string_copy(name, error)};
    if (!fact->name) return NULL;
    facts->count++;
    return fact;
}

bool facts_set_number(Facts *facts, const char *name, uint64_t number, Error *error) {
    Fact *fact = find_or_add(facts, name, error);
    if (fact) fact->number = number;
    return fact != NULL;
}

bool facts_set_text(Facts *facts, const char *name, const char *text, Error *error) {
    Fact *fact = find_or_add(facts, name, error);
    char *copy = fact ? string_copy(text, error) : NULL;
    if (!copy) return false;
    deallocate(fact->text);
    fact->text = copy;
    return true;
}

uint64_t facts_number(const Facts *facts, const char *name) {
    const Fact *fact = find(facts, name);
    return fact ? fact->number : 0;
}

const char *facts_text(const Facts *facts, const char *name) {
    const Fact *fact = find(facts, name);
    return fact ? fact->text : NULL;
}

void facts_free(Facts *facts) {
    for (size_t at = 0; at < facts->count; at++) {
        deallocate(facts->items[at].name);
        deallocate(facts->items[at].text);
    }
    VECTOR_FREE(facts);
}
