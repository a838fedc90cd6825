/* Lets a program, such as one with its own allocator, tell AddressSanitizer what is in use. */
#ifndef _GNIT_SANITIZER_ASAN_INTERFACE_H
#define _GNIT_SANITIZER_ASAN_INTERFACE_H

#include <sanitizer/common_interface_defs.h>

/* Both are exact for a region that starts and ends at multiples of 8.  */
void __asan_poison_memory_region (const volatile void *, size_t);
void __asan_unpoison_memory_region (const volatile void *, size_t);

int __asan_address_is_poisoned (const volatile void *);
/* The first poisoned byte, or null.  */
void *__asan_region_is_poisoned (void *, size_t);
void __asan_describe_address (void *);
/* Stores the shift and the offset.  */
void __asan_get_shadow_mapping (size_t *, size_t *);
void __asan_handle_no_return (void);

/* A program may define it, to give options that ASAN_OPTIONS overrides.  */
const char *__asan_default_options (void);

#ifdef __SANITIZE_ADDRESS__
#define ASAN_POISON_MEMORY_REGION(start, size) __asan_poison_memory_region ((start), (size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) __asan_unpoison_memory_region ((start), (size))
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void) (start), (void) (size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void) (start), (void) (size))
#endif

#endif
