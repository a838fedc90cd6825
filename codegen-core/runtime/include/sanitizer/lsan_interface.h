/* Lets a program steer the search for leaks. */
#ifndef _GNIT_SANITIZER_LSAN_INTERFACE_H
#define _GNIT_SANITIZER_LSAN_INTERFACE_H

#include <sanitizer/common_interface_defs.h>

/* What is allocated between the two is never a leak.  Pairs may nest.  */
void __lsan_disable (void);
void __lsan_enable (void);
void __lsan_ignore_object (const void *);

/* Takes the place of the search at exit, and ends the program if it finds a leak.  */
void __lsan_do_leak_check (void);
/* Reports leaks, and returns whether there are any.  */
int __lsan_do_recoverable_leak_check (void);

/* A program may define it, to give options that LSAN_OPTIONS overrides.  */
const char *__lsan_default_options (void);

#endif
