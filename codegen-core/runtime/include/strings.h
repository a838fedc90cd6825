/* The string functions that POSIX has from BSD. */
#ifndef _GNIT_STRINGS_H
#define _GNIT_STRINGS_H

#include <gnit/common.h>

int strcasecmp (const char *, const char *) __gnit_pure;
int strncasecmp (const char *, const char *, size_t) __gnit_pure;
int ffs (int);
int bcmp (const void *, const void *, size_t) __gnit_pure;
void bcopy (const void *, void *, size_t);
void bzero (void *, size_t);
char *index (const char *, int) __gnit_pure;
char *rindex (const char *, int) __gnit_pure;

#endif
