/* Lays out the chains of src/index/bags.h. */
#ifndef STEIN_DECOMPOSE_CHAINS_H
#define STEIN_DECOMPOSE_CHAINS_H

#include "src/build/decompose/worksheet.h"

/* Local. Adds the chain arrays for finished bags. */
bool chains_build(const Worksheet *sheet, Error *error);

#endif
