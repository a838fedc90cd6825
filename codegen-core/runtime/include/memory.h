/* An old name of <string.h>. */
#ifndef _GNIT_MEMORY_H
#define _GNIT_MEMORY_H

#include <string.h>

#endif
