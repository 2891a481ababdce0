#include "io/write/decomposition.h"

#include "src/index/inspect/nice.h"

#include <errno.h>

enum { PIECE_BYTES = 1 << 20 };

typedef struct {
    FILE *out;
    Team *team;
    Buffer text;          /* not yet sent to rank 0 */
    const Buffer **views; /* [team->size] */
    Buffer in;
    VertexNumbers numbering;
    BagTree plain;
    NiceTree nice;
    TreePart part; /* being written */
} DecompositionWriter;

static bool write_failed(Error *error) {
    return FAIL(error, ERROR_SYSTEM, "cannot write the decomposition: %s", strerror(errno));
}

static bool write_out(const DecompositionWriter *writer, Buffer *text, Error *error) {
    size_t count = text->count;
    text->count = 0;
    return count == 0 || fwrite(text->items, 1, count, writer->out) == count || write_failed(error);
}

/* One round in which one rank gives its text to rank 0, and tells all whether more follows. */
static bool relay(DecompositionWriter *writer, bool *has_more, Error *error) {
    Exchange exchange = {.out = writer->views, .in = &writer->in, .vote = *has_more};
    if (!team_exchange(writer->team, &exchange, error)) return false;
    *has_more = exchange.vote != 0;
    writer->text.count = 0;
    return write_out(writer, &writer->in, error);
}

static bool flush_text(DecompositionWriter *writer, bool has_more, Error *error) {
    return writer->team->rank == 0 ? write_out(writer, &writer->text, error)
                                   : relay(writer, &has_more, error);
}

typedef bool (*Section)(DecompositionWriter *writer, Error *error);

/* The ranks write their parts of a section in turn, so only one piece is on its way at a time. */
static bool write_section(DecompositionWriter *writer, Section section, Error *error) {
    for (uint32_t sender = 0; sender < writer->team->size; sender++) {
        if (sender == writer->team->rank) {
            if (!section(writer, error) || !flush_text(writer, false, error)) return false;
            continue;
        }
        for (bool has_more = sender != 0; has_more;) {
            has_more = false;
            if (!relay(writer, &has_more, error)) return false;
        }
    }
    return true;
}

static bool write_parts(DecompositionWriter *writer, Section section, Error *error) {
    for (writer->part = 0; writer->part < PART_COUNT; writer->part++)
        if (!write_section(writer, section, error)) return false;
    return true;
}

static bool put_text(DecompositionWriter *writer, const char *text, Error *error) {
    return buffer_append(&writer->text, text, strlen(text), error);
}

static bool put_number(DecompositionWriter *writer, uint64_t number, Error *error) {
    char digits[NUMBER_DIGITS];
    Text text = text_of_number(number, digits);
    return buffer_append(&writer->text, text.bytes, text.length, error) &&
           (writer->text.count < PIECE_BYTES || flush_text(writer, true, error));
}

static bool put_numbers(DecompositionWriter *writer, const uint64_t *numbers, size_t count,
                        Error *error) {
    for (size_t at = 0; at < count; at++)
        if (!put_text(writer, " ", error) || !put_number(writer, numbers[at], error)) return false;
    return true;
}

static bool put_bag(void *writer, uint64_t bag, const uint64_t *vertices, size_t count,
                    Error *error) {
    return put_text(writer, "b ", error) && put_number(writer, bag, error) &&
           put_numbers(writer, vertices, count, error) && put_text(writer, "\n", error);
}

static bool put_edge(void *writer, uint64_t parent, uint64_t child, Error *error) {
    return put_number(writer, parent, error) && put_numbers(writer, &child, 1, error) &&
           put_text(writer, "\n", error);
}

static bool put_name(void *context, BagId bag, Text name, Error *error) {
    DecompositionWriter *writer = context;
    if (writer->team->rank != 0) return true;
    bool ok = put_text(writer, "c vertex ", error) &&
              put_number(writer, vertex_number(&writer->numbering, bag), error) &&
              put_text(writer, " ", error);
    for (size_t at = 0; ok && at < name.length; at++) {
        unsigned char byte = (unsigned char)name.bytes[at];
        char spelling[sizeof "\\xff"] = {name.bytes[at]};
        if (byte < ' ' || byte == 0x7f || byte == '\\')
            snprintf(spelling, sizeof spelling, "\\x%02x", byte);
        ok = put_text(writer, spelling, error);
    }
    return ok && put_text(writer, "\n", error);
}

static bool write_heading(DecompositionWriter *writer, uint64_t bag_count, Error *error) {
    const VertexNumbers *numbering = &writer->numbering;
    const uint64_t sizes[] = {bag_count, writer->plain.largest_bag, numbering->highest};
    return (writer->team->rank != 0 ||
            (put_text(writer, "s td", error) && put_numbers(writer, sizes, 3, error) &&
             put_text(writer, "\n", error))) &&
           (numbering->keeps_names ||
            vertex_numbers_visit_names(numbering, put_name, writer, error));
}

static bool put_core(DecompositionWriter *writer, Error *error) {
    const Team *team = writer->team;
    return (team->rank != 0 || put_text(writer, "b 1", error)) &&
           put_numbers(writer, writer->plain.core.items, writer->plain.core.count, error) &&
           (team->rank != team->size - 1 || put_text(writer, "\n", error));
}

enum { CORE_BAG = 1, FIRST_PLAIN_BAG = 2 };

static bool put_plain_bags(DecompositionWriter *writer, Error *error) {
    const BagTree *plain = &writer->plain;
    for (size_t at = 0; at < plain->bags.count; at++) {
        VertexRun run = plain->bags.items[at];
        if (!put_bag(writer, FIRST_PLAIN_BAG + plain->bags_before + at,
                     plain->vertices.items + run.first, run.count, error))
            return false;
    }
    return true;
}

static bool put_plain_edges(DecompositionWriter *writer, Error *error) {
    const BagTree *plain = &writer->plain;
    bool below_root = writer->part == PART_BELOW_ROOT;
    size_t end = below_root ? plain->children.count : plain->first_root_child;
    for (size_t at = below_root ? plain->first_root_child : 0; at < end; at++) {
        const Child *child = &plain->children.items[at];
        uint64_t parent =
            below_root ? CORE_BAG : FIRST_PLAIN_BAG + plain->bags_before + child->parent;
        if (!put_edge(writer, parent, FIRST_PLAIN_BAG + child->bag, error)) return false;
    }
    return true;
}

static bool write_plain(DecompositionWriter *writer, Error *error) {
    return write_heading(writer, writer->plain.bag_total + 1, error) &&
           write_section(writer, put_core, error) && write_section(writer, put_plain_bags, error) &&
           write_parts(writer, put_plain_edges, error);
}

static bool put_nice_bags(DecompositionWriter *writer, Error *error) {
    return nice_tree_visit(&writer->nice, writer->part,
                           &(TreeVisitor){.bag = put_bag, .context = writer}, error);
}

static bool put_nice_edges(DecompositionWriter *writer, Error *error) {
    return nice_tree_visit(&writer->nice, writer->part,
                           &(TreeVisitor){.edge = put_edge, .context = writer}, error);
}

static bool write_nice(DecompositionWriter *writer, Error *error) {
    return nice_tree_create(&writer->nice, &writer->plain, writer->team, error) &&
           write_heading(writer, writer->nice.bag_total, error) &&
           write_parts(writer, put_nice_bags, error) && write_parts(writer, put_nice_edges, error);
}

bool write_decomposition(FILE *out, const Index *index, Team *team, bool nice, Error *error) {
    DecompositionWriter writer = {.out = out, .team = team};
    bool ok = ALLOCATE_ZEROED(writer.views, team->size, error);
    if (ok) writer.views[0] = &writer.text;
    ok = ok && vertex_numbers_create(&writer.numbering, index, team, error) &&
         bag_tree_create(&writer.plain, &writer.numbering, team, error) &&
         (nice ? write_nice(&writer, error) : write_plain(&writer, error)) &&
         (team->rank != 0 || fflush(out) == 0 || write_failed(error));
    deallocate(writer.in.items);
    deallocate(writer.views);
    deallocate(writer.text.items);
    nice_tree_free(&writer.nice);
    bag_tree_free(&writer.plain);
    vertex_numbers_free(&writer.numbering);
    return ok;
}
