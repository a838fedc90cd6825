/* Parts of a path, from POSIX. */
#ifndef _GNIT_LIBGEN_H
#define _GNIT_LIBGEN_H

char *dirname (char *);
char *__xpg_basename (char *);
#define basename __xpg_basename

#endif
