#include "mpi/read/shared_ids.h"

#include "mpi/read/rounds.h"
#include "src/base/id_map.h"
#include "src/team/mail.h"

/* Both are hashes, of 63 and 31 bits. */
typedef struct {
    uint64_t id, space;
} SeenId;

typedef struct {
    Mail mail;      /* with a shard for each rank */
    IdMap spaces;   /* of this rank's ids */
    uint64_t found; /* a shared id; the same on all ranks */
} IdSearch;

/* The name is SPACE:ID. */
static bool post_id(void *context, Text name, Error *error) {
    IdSearch *search = context;
    const char *colon = memrchr(name.bytes, ':', name.length);
    SeenId seen = {name_hash(text_between(colon + 1, text_end(name))) >> 1, 0};
    for (const char *at = name.bytes; at < colon; at++)
        seen.space = scramble(seen.space + (unsigned char)lower_case(*at)) >> 33;
    return mail_post(&search->mail, (uint32_t)(seen.id % search->mail.team->size), &seen,
                     sizeof seen, error);
}

static bool post_ends(void *context, Text from, Text to, Decimal weight, Text label, Error *error) {
    (void)weight, (void)label;
    return post_id(context, from, error) && post_id(context, to, error);
}

static bool post_subject(void *context, Text vertex, Text text, TextRole role, Error *error) {
    (void)text, (void)role;
    return post_id(context, vertex, error);
}

/* Fails on all ranks once an id is shared, which is how a sink ends the reading. */
static bool compare_ids(void *context, Error *error) {
    IdSearch *search = context;
    if (!mail_deliver(&search->mail, error)) return false;
    size_t count;
    const SeenId *seen = mail_records(&search->mail, 0, sizeof *seen, &count);
    uint64_t found = false;
    for (size_t at = 0; at < count && !found; at++) {
        uint32_t *space = id_map_entry(&search->spaces, seen[at].id, error);
        if (!space) return false;
        found = *space != NO_INDEX && *space != seen[at].space;
        *space = (uint32_t)seen[at].space;
    }
    if (!team_max(search->mail.team, &found, 1, error)) return false;
    search->found = found;
    return !found || FAIL(error, ERROR_INPUT, "two spaces share an id");
}

static bool search_files(Inputs *inputs, IdSearch *search, Error *error) {
    GraphSink sink = *discarding_sink();
    sink.context = search;
    sink.vertex = post_id;
    sink.edge = post_ends;
    sink.text = post_subject;
    sink.synchronize = compare_ids;
    if (!mail_open(&search->mail, inputs->team, inputs->team->size, error)) return false;
    for (size_t first = 0, end; first < inputs->graph_count; first = end + 1) {
        for (end = first; end < inputs->graph_count && inputs->files[end].dialect.spaces.apart;)
            end++;
        if (end > first && !read_files(inputs, first, end, &sink, NULL, error)) return false;
    }
    return true;
}

static bool is_in_doubt(const Inputs *inputs) {
    bool any = false;
    for (size_t at = 0; at < inputs->graph_count; at++) {
        const Dialect *dialect = &inputs->files[at].dialect;
        if (dialect->spaces.apart && (dialect->spaces.share_ids || dialect->stream)) return false;
        any |= dialect->spaces.apart;
    }
    return any;
}

bool keep_spaces_apart_if_needed(Inputs *inputs, Error *error) {
    if (!is_in_doubt(inputs)) return true;
    IdSearch search = {0};
    Error fault = {0};
    bool ok = TEAM_ATTEMPT(inputs->team, &fault, search_files(inputs, &search, &fault)) ||
              (search.found && !inputs->team->failed);
    if (!ok) *error = fault;
    for (size_t at = 0; !search.found && at < inputs->graph_count; at++)
        inputs->files[at].dialect.spaces.apart = false;
    mail_close(&search.mail);
    id_map_free(&search.spaces);
    inputs_close_archive(inputs);
    return ok;
}
