/* C17 7.20, unless a C library has its own header. */
#ifndef _GNIT_STDINT_H
#define _GNIT_STDINT_H

#if __STDC_HOSTED__ && __has_include_next (<stdint.h>)
#include_next <stdint.h>
#else
#include <stdint-gcc.h>
#endif

#endif
