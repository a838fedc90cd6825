/* C17 7.24, with the additions of POSIX and GNU. */
#ifndef _GNIT_STRING_H
#define _GNIT_STRING_H

#include <gnit/common.h>

void *memcpy (void *, const void *, size_t);
void *memmove (void *, const void *, size_t);
void *memset (void *, int, size_t);
int memcmp (const void *, const void *, size_t) __gnit_pure;
void *memchr (const void *, int, size_t) __gnit_pure;

size_t strlen (const char *) __gnit_pure;
char *strcpy (char *, const char *);
char *strncpy (char *, const char *, size_t);
char *strcat (char *, const char *);
char *strncat (char *, const char *, size_t);
int strcmp (const char *, const char *) __gnit_pure;
int strncmp (const char *, const char *, size_t) __gnit_pure;
int strcoll (const char *, const char *);
size_t strxfrm (char *, const char *, size_t);
char *strchr (const char *, int) __gnit_pure;
char *strrchr (const char *, int) __gnit_pure;
char *strstr (const char *, const char *) __gnit_pure;
char *strpbrk (const char *, const char *) __gnit_pure;
size_t strspn (const char *, const char *) __gnit_pure;
size_t strcspn (const char *, const char *) __gnit_pure;
char *strtok (char *, const char *);
char *strerror (int);

#ifdef __gnit_posix
#include <strings.h>

void *memccpy (void *, const void *, int, size_t);
size_t strnlen (const char *, size_t) __gnit_pure;
char *stpcpy (char *, const char *);
char *stpncpy (char *, const char *, size_t);
char *strdup (const char *);
char *strndup (const char *, size_t);
char *strtok_r (char *, const char *, char **);
char *strsep (char **, const char *);
char *strsignal (int);
#endif

#ifdef _GNU_SOURCE
void *mempcpy (void *, const void *, size_t);
void *memrchr (const void *, int, size_t) __gnit_pure;
void *memmem (const void *, size_t, const void *, size_t) __gnit_pure;
char *strchrnul (const char *, int) __gnit_pure;
char *strcasestr (const char *, const char *) __gnit_pure;
#endif

#endif
