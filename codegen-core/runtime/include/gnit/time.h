/* The types of time, as 64-bit GNU/Linux has them. */
#ifndef _GNIT_GNIT_TIME_H
#define _GNIT_GNIT_TIME_H

typedef long time_t;
typedef long clock_t;
typedef int clockid_t;

struct timespec {
  time_t tv_sec;
  long tv_nsec;
};

#endif
