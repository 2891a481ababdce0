#include "src/index/inspect/hubs.h"

#include "src/base/text.h"

#include <inttypes.h>
#include <stdio.h>

enum { NUMBERS_PER_HUB = 4 };

bool hubs_store(const Hubs *hubs, Facts *facts, Error *error) {
    char text[MOST_HUBS * NUMBERS_PER_HUB * (NUMBER_DIGITS + 1) + 1];
    size_t length = 0;
    for (const Hub *hub = hubs->items; hub < hubs->items + hubs->count; hub++)
        length += (size_t)snprintf(text + length, sizeof text - length,
                                   " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64, hub->vertex.id,
                                   hub->edges, hub->predicate, hub->predicate_edges);
    return hubs->count == 0 || facts_set_text(facts, FACT_HUBS, text + 1, error);
}

Hubs hubs_load(const Facts *facts) {
    Hubs hubs = {0};
    const char *text = facts_text(facts, FACT_HUBS);
    while (text && hubs.count < MOST_HUBS) {
        uint64_t numbers[NUMBERS_PER_HUB];
        for (size_t at = 0; at < NUMBERS_PER_HUB; at++) {
            char *end = NULL;
            numbers[at] = strtoull(text, &end, 10);
            if (end == text) return hubs;
            text = end;
        }
        hubs.items[hubs.count++] = (Hub){{numbers[0]}, numbers[1], numbers[2], numbers[3]};
    }
    return hubs;
}
