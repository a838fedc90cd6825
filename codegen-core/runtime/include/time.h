/* C17 7.27, with the additions of POSIX. */
#ifndef _GNIT_TIME_H
#define _GNIT_TIME_H

#include <gnit/common.h>
#include <gnit/time.h>

struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char *tm_zone;
};

#define CLOCKS_PER_SEC ((clock_t) 1000000)
#define TIME_UTC 1

clock_t clock (void);
time_t time (time_t *);
double difftime (time_t, time_t);
time_t mktime (struct tm *);
int timespec_get (struct timespec *, int);
struct tm *gmtime (const time_t *);
struct tm *localtime (const time_t *);
char *asctime (const struct tm *);
char *ctime (const time_t *);
size_t strftime (char *, size_t, const char *, const struct tm *);

#ifdef __gnit_posix
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2

int clock_gettime (clockid_t, struct timespec *);
int nanosleep (const struct timespec *, struct timespec *);
struct tm *gmtime_r (const time_t *, struct tm *);
struct tm *localtime_r (const time_t *, struct tm *);
time_t timegm (struct tm *);
void tzset (void);
#endif

#endif
