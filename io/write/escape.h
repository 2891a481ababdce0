/* Names and labels may hold any bytes. These keep them text in each format: what they write is
 * valid UTF-8, and cannot end a string, start markup or steer a terminal. */
#ifndef STEIN_WRITE_ESCAPE_H
#define STEIN_WRITE_ESCAPE_H

#include "io/write/text_buffer.h"

/* For people: controls, direction overrides and invalid bytes appear as \n, \x1b or \u202e. */
void append_visible(TextBuffer *buffer, Text text);
/* The same, but blanks and backslashes are escaped too, so that the text stays one word. */
void append_word(TextBuffer *buffer, Text text);

/* A whole string, with its quotes. Invalid bytes become U+FFFD. */
void append_json(TextBuffer *buffer, Text text);
/* A whole field. One that a spreadsheet would run as a formula gets a leading apostrophe. */
void append_csv(TextBuffer *buffer, Text text);
/* The inside of a quoted label, which Graphviz draws as append_visible would write it. */
void append_dot(TextBuffer *buffer, Text text);
/* An attribute's value or an element's text. False if it has changed, because XML cannot hold one
 * of its characters; those appear as append_visible writes them. */
bool append_xml(TextBuffer *buffer, Text text);
/* An IRI in angle brackets, with what may not stand there percent-encoded; or a blank node. */
void append_rdf_term(TextBuffer *buffer, Text text);

/* The longest start of `text` that has at most `limit` bytes and splits no character. */
Text text_clipped(Text text, size_t limit);

#endif
