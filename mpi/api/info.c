/* The public function that describes an index. */
#include "io/write/named_hubs.h"
#include "io/write/named_values.h"
#include "mpi/api/index.h"
#include "mpi/api/wording.h"
#include "src/build/sets/sets_build.h"

static void put_json(TextBuffer *buffer, const NamedValue *values, size_t count,
                     const NamedHubs *hubs) {
    append_string(buffer, "{");
    append_json_members(buffer, values, count);
    if (hubs->hubs.count) {
        append_string(buffer, ",\"hubs\":");
        append_hubs_as_json(buffer, hubs);
    }
    append_string(buffer, "}\n");
}

static void put_text(TextBuffer *buffer, const NamedValue *values, size_t count,
                     const NamedHubs *hubs, Wording wording) {
    append_values(buffer, false, values, count);
    for (size_t hub = 0; hub < hubs->hubs.count; hub++) {
        append_value_name(buffer, "hub");
        append_hub(buffer, hubs, hub);
        append_string(buffer, "\n");
    }
    char advice[LONGEST_MESSAGE];
    snprintf(advice, sizeof advice, "%s", hub_advice(hubs));
    reword_message(wording, advice, sizeof advice);
    append_values(buffer, false, &(NamedValue){"note", .text = advice}, hubs->hubs.count > 0);
}

stein_status stein_write_info(stein_index *index, FILE *out) {
    stein_context *context = index->context;
    TextBuffer buffer = {.error = context_begin(context, NULL)};
    const StoreSummary *summary = &index->summary;
    const Facts *facts = &index->spread.index->facts;
    bool json = context_format(context) == OUTPUT_JSON;
    uint64_t order = facts_number(facts, FACT_SETS_ORDER);
    const char *orders = facts_text(facts, FACT_SETS_ORDERS);
    const NamedValue values[] = {
        {"format_version", .number = summary->format_version},
        {"vertices", .number = facts_number(facts, FACT_VERTICES)},
        {"edges", .number = facts_number(facts, FACT_EDGES)},
        {"width", .number = facts_number(facts, FACT_WIDTH)},
        {"height", .number = facts_number(facts, FACT_HEIGHT)},
        {"core_vertices", .number = facts_number(facts, FACT_CORE_VERTICES)},
        {"core_edges", .number = facts_number(facts, FACT_CORE_EDGES)},
        {"isolated_vertices", .number = facts_number(facts, FACT_ISOLATED_VERTICES)},
        {"set_order", .number = order, .text = order == SETS_ANY_ORDER && !json ? "any" : NULL},
        {"bags_by_order", .text = orders ? orders : ""},
        {"set_entries", .number = facts_number(facts, FACT_SETS_ENTRIES)},
        {"shards", .number = summary->shards},
        {"bytes", .number = summary->bytes, .is_size = true},
    };
    size_t count = sizeof values / sizeof *values;
    NamedHubs hubs;
    bool ok = name_hubs(&hubs, index->spread.index, context->team, buffer.error);
    if (ok && json) put_json(&buffer, values, count, &hubs);
    if (ok && !json) put_text(&buffer, values, count, &hubs, (Wording)context->options.wording);
    named_hubs_free(&hubs);
    return context_end_with_text(context, ok, &buffer, out);
}
