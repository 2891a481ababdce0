/* The list of a keyword's matches. */
#ifndef STEIN_WRITE_MATCHES_H
#define STEIN_WRITE_MATCHES_H

#include "io/write/formats.h"

/* Collective over the team of `names`. Writes JSON, CSV or else text, by name within a keyword. */
bool write_matches(TextBuffer *buffer, OutputFormat format, Names *names, WordKind kind,
                   const Text *keywords, uint32_t count);

#endif
