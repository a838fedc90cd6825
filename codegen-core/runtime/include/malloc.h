/* The allocator's traditional header. */
#ifndef _GNIT_MALLOC_H
#define _GNIT_MALLOC_H

#include <stdlib.h>

void *memalign (size_t, size_t);
size_t malloc_usable_size (void *);

#endif
