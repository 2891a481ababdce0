/* Moves vertices and edges from their home shards to the shards that eliminate them. */
#ifndef STEIN_DECOMPOSE_SCATTER_H
#define STEIN_DECOMPOSE_SCATTER_H

#include "src/build/decompose/worksheet.h"

/* Collective. Fills each worksheet's vertices and links, and drops the draft arrays. */
bool scatter_draft(Worksheet *sheets, Mail *mail, Error *error);

#endif
