/* Carries the searchable texts of vertices to their homes. */
#ifndef STEIN_INGEST_TEXTS_H
#define STEIN_INGEST_TEXTS_H

#include "src/build/ingest/graph_sink.h"
#include "src/index/names/lexicon_build.h"
#include "src/team/mail.h"

typedef struct {
    Mail mail;
    Buffer waiting; /* annotations of names that are no vertices so far */
} TextPost;

bool texts_post(TextPost *post, Text vertex, Text text, TextRole role, Error *error);

/* Collective: one round, after the names that came with these texts have become vertices. `drafts`
 * has one for each of this rank's shards. */
bool texts_deliver(TextPost *post, LexiconDraft *drafts, Error *error);

/* Local, once all vertices are known. Counts the annotations that have found none. */
bool texts_finish(TextPost *post, LexiconDraft *drafts, uint64_t *dropped, Error *error);

void texts_close(TextPost *post);

#endif
