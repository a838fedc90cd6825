/* File times, from POSIX. */
#ifndef _GNIT_UTIME_H
#define _GNIT_UTIME_H

#include <sys/types.h>

struct utimbuf {
  time_t actime, modtime;
};

int utime (const char *, const struct utimbuf *);

#endif
