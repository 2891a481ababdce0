/* The parts of an IRI that stand for it in what people read and write. */
#ifndef STEIN_NAMES_IRI_PARTS_H
#define STEIN_NAMES_IRI_PARTS_H

#include "src/base/text.h"

/* The IRI itself, if it has no angle brackets around it. */
Text iri_without_brackets(Text iri);

/* What follows the last '/' or '#', not counting any at the very end; or else the last ':'. */
Text iri_local_name(Text iri);

#endif
