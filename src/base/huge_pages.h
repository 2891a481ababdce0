/* Blocks on huge pages, for the arrays of a build.
 *
 * The more ranks share a graph, the smaller their arrays are. From malloc, these lie on small
 * pages, and each page costs a fault whenever an array is made or grows. That can take longer than
 * the work on the array, most of all in a virtual machine. Here a large block is a mapping of its
 * own on huge pages, and the smaller ones share a pool of them, which they reuse from its low end.
 *
 * Only memory.h calls these, apart from the switch. Any thread may resize or free a block. */
#ifndef STEIN_BASE_HUGE_PAGES_H
#define STEIN_BASE_HUGE_PAGES_H

#include <stdbool.h>
#include <stddef.h>

enum { PAGE_BYTES = 4096, HUGE_PAGE_BYTES = 2 << 20 };

/* Whether the calling thread's new blocks should come from here. Turning it off trims the pool. */
void huge_pages_prefer(bool is_preferred);

/* NULL where malloc should serve: a small block or task, the switch off, or no room. */
void *huge_pages_allocate(size_t bytes, bool zeroed);

/* What a block from here has room for; 0 for any other pointer. */
size_t huge_pages_size(const void *block);

/* Of a block from here. NULL if it would have to be copied to grow, and is left as it was. */
void *huge_pages_resize(void *block, size_t bytes);
void huge_pages_free(void *block);

/* Returns all pages of the pool that no block has to the system. */
void huge_pages_trim(void);

#endif
