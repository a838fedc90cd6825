/* What all sanitizers offer to a program. */
#ifndef _GNIT_SANITIZER_COMMON_INTERFACE_DEFS_H
#define _GNIT_SANITIZER_COMMON_INTERFACE_DEFS_H

#include <stddef.h>
#include <stdint.h>

void __sanitizer_print_stack_trace (void);

#endif
