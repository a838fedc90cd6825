/* Memory that lasts until the function returns. */
#ifndef _GNIT_ALLOCA_H
#define _GNIT_ALLOCA_H

#include <gnit/common.h>

void *alloca (size_t);
#undef alloca
#define alloca(size) __builtin_alloca (size)

#endif
