/* The largest hubs of an index, by name, with the options that keep trees away from them. */
#ifndef STEIN_WRITE_NAMED_HUBS_H
#define STEIN_WRITE_NAMED_HUBS_H

#include "io/write/text_buffer.h"
#include "src/base/reporter.h"
#include "src/index/index.h"
#include "src/index/inspect/hubs.h"

/* Each list has a text for each hub. */
typedef struct {
    Hubs hubs;
    TextList names, short_names, labels;
    TextList predicates, short_predicates, predicate_labels;
} NamedHubs;

/* Collective. After a failure, named_hubs_free is still allowed. */
bool name_hubs(NamedHubs *named, const Index *index, Team *team, Error *error);
void named_hubs_free(NamedHubs *named);

/* For people, without a line feed. */
void append_hub(TextBuffer *buffer, const NamedHubs *named, size_t hub);
const char *hub_advice(const NamedHubs *named);

void append_hubs_as_json(TextBuffer *buffer, const NamedHubs *named);

/* Collective: a note on each of the three largest, and the advice. */
bool report_hubs(const Index *index, Team *team, const Reporter *reporter, Error *error);

#endif
