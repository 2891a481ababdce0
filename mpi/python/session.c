#include "mpi/python/session.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { PROGRESS_SIZE = 256 };

typedef struct {
    Session session;
    atomic_bool stopping;
    pthread_mutex_t lock; /* of the next two */
    char phase[PROGRESS_SIZE], detail[PROGRESS_SIZE];
} State;

static State *state_of(Session *session) {
    return (State *)session;
}

/* ---- Messages ---- */

static bool add_message(Session *session, char kind, const char *text) {
    Bytes *messages = &session->messages;
    size_t before = messages->size;
    if (pack_bytes(messages, &kind, 1) && pack_string(messages, text)) return true;
    messages->size = before;
    return false;
}

static void copy_line(char line[PROGRESS_SIZE], const char *text) {
    size_t length = strnlen(text, PROGRESS_SIZE - 1);
    memcpy(line, text, length);
    line[length] = '\0';
}

static void on_event(void *data, stein_event event, const char *text) {
    State *state = data;
    /* The library forgets an interrupt that came just before the call began. */
    if (atomic_load(&state->stopping)) stein_interrupt(state->session.context);
    if (event == STEIN_EVENT_WARNING || event == STEIN_EVENT_NOTE) {
        add_message(&state->session, event == STEIN_EVENT_WARNING ? 'W' : 'N', text);
    } else if (event == STEIN_EVENT_PHASE || event == STEIN_EVENT_PROGRESS) {
        pthread_mutex_lock(&state->lock);
        if (event == STEIN_EVENT_PHASE) copy_line(state->phase, text);
        copy_line(state->detail, event == STEIN_EVENT_PHASE ? "" : text);
        pthread_mutex_unlock(&state->lock);
    }
}

void session_progress(Session *session, char *text, size_t size) {
    State *state = state_of(session);
    pthread_mutex_lock(&state->lock);
    snprintf(text, size, "%s%s%s", state->phase, state->detail[0] ? ": " : "", state->detail);
    pthread_mutex_unlock(&state->lock);
}

/* ---- Ctrl-C ----
 * Python's handler only sets a flag, which nobody reads during a call into C. So for the length of
 * a call, a handler that also interrupts the library stands in front of it. */

static Session *_Atomic watched;
static atomic_int running_handlers;
static struct sigaction python_action;

void session_stop(Session *session) {
    atomic_store(&state_of(session)->stopping, true);
    stein_interrupt(session->context);
}

static void on_ctrl_c(int number) {
    atomic_fetch_add(&running_handlers, 1);
    Session *session = atomic_load(&watched);
    if (session) session_stop(session);
    python_action.sa_handler(number);
    atomic_fetch_sub(&running_handlers, 1);
}

/* Returns whether end_watch has to follow. A signal that is ignored, or fatal, stays so. */
static bool begin_watch(Session *session, int flags) {
    atomic_store(&state_of(session)->stopping, false);
    if (!(flags & HEED_CTRL_C) || sigaction(SIGINT, NULL, &python_action) != 0 ||
        (python_action.sa_flags & SA_SIGINFO) || python_action.sa_handler == SIG_DFL ||
        python_action.sa_handler == SIG_IGN)
        return false;
    struct sigaction action = python_action;
    action.sa_handler = on_ctrl_c;
    atomic_store(&watched, session);
    sigaction(SIGINT, &action, NULL);
    return true;
}

static void end_watch(void) {
    sigaction(SIGINT, &python_action, NULL);
    atomic_store(&watched, NULL);
    /* A handler on another thread may still hold the session. */
    while (atomic_load(&running_handlers))
        sched_yield();
}

/* ---- Calls ---- */

Session *session_create(stein_context *context) {
    State *state = malloc(sizeof *state);
    if (!state) {
        stein_context_free(context);
        return NULL;
    }
    *state = (State){.session.context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
    stein_listen(context, on_event, state);
    return &state->session;
}

void session_free(Session *session) {
    stein_close(session->index);
    stein_context_free(session->context);
    free(session->trees.data);
    free(session->messages.data);
    free(session);
}

/* NULL if memory ran out, which the library then reports on all ranks as missing words. */
static const char **split_words(const char *words, size_t count) {
    const char **list = malloc((count + 1) * sizeof *list);
    for (size_t at = 0; list && at < count; at++) {
        list[at] = words;
        words += strlen(words) + 1;
    }
    return list;
}

stein_status session_ask(Session *session, int flags, size_t count, size_t word_count,
                         const char *words, const size_t *group_sizes, const double *prizes) {
    stein_index *index = session->index;
    stein_answer *answer = NULL;
    bool watches = begin_watch(session, flags);
    const char **list = split_words(words, word_count);
    session->messages.size = 0;
    stein_status status;
    if (flags & SEARCH) {
        status = prizes ? stein_search_prizes(index, count, list, prizes, &answer)
                        : stein_search(index, count, list, &answer);
    } else {
        status = prizes ? stein_query_prizes(index, count, list, group_sizes, prizes, &answer)
                        : stein_query(index, count, list, group_sizes, &answer);
    }
    session->trees.size = 0;
    if (!pack_answer(&session->trees, answer)) session->trees.size = 0;
    stein_answer_free(answer);
    free((void *)list);
    if (watches) end_watch();
    return status;
}

stein_status session_verify(Session *session, int flags) {
    bool watches = begin_watch(session, flags);
    stein_status status = stein_verify(session->index);
    if (watches) end_watch();
    return status;
}

stein_status session_describe(Session *session) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    atomic_store(&state_of(session)->stopping, false);
    stein_status status = stein_write_info(session->index, out);
    bool kept = out && fclose(out) == 0 && add_message(session, 'N', text);
    free(text);
    return status == STEIN_OK && !kept ? STEIN_FAILED : status;
}
