/* What most headers of the library need. */
#ifndef _GNIT_GNIT_COMMON_H
#define _GNIT_GNIT_COMMON_H

#define __need_size_t
#define __need_NULL
#include <stddef.h>

/* Whether the headers of ISO C also declare what POSIX adds to them.  */
#if !defined __STRICT_ANSI__ || defined _POSIX_SOURCE || defined _POSIX_C_SOURCE \
  || defined _XOPEN_SOURCE || defined _DEFAULT_SOURCE || defined _GNU_SOURCE
#define __gnit_posix
#endif

#define __gnit_noreturn __attribute__ ((__noreturn__))
#define __gnit_pure __attribute__ ((__pure__))

#endif
