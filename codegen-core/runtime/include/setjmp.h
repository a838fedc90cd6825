/* C17 7.13, with the additions of POSIX. */
#ifndef _GNIT_SETJMP_H
#define _GNIT_SETJMP_H

#include <gnit/common.h>

/* Room for the saved registers and a signal mask.  */
typedef struct __jmp_buf_tag {
  long __words[43];
} jmp_buf[1], sigjmp_buf[1];

int setjmp (jmp_buf);
int _setjmp (jmp_buf);
int __sigsetjmp (sigjmp_buf, int);
void longjmp (jmp_buf, int) __gnit_noreturn;
void _longjmp (jmp_buf, int) __gnit_noreturn;
void siglongjmp (sigjmp_buf, int) __gnit_noreturn;

#define setjmp(buffer) _setjmp (buffer)
#define sigsetjmp(buffer, saves_mask) __sigsetjmp (buffer, saves_mask)

#endif
