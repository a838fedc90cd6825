/* C17 7.6.  The values are those of the machine's control and status registers. */
#ifndef _GNIT_FENV_H
#define _GNIT_FENV_H

#if defined __riscv
typedef unsigned fenv_t;
#define FE_INEXACT 1
#define FE_UNDERFLOW 2
#define FE_OVERFLOW 4
#define FE_DIVBYZERO 8
#define FE_INVALID 16
#define FE_TOWARDZERO 1
#define FE_DOWNWARD 2
#define FE_UPWARD 3
#elif defined __aarch64__
typedef struct { unsigned __fpcr, __fpsr; } fenv_t;
#define FE_INVALID 1
#define FE_DIVBYZERO 2
#define FE_OVERFLOW 4
#define FE_UNDERFLOW 8
#define FE_INEXACT 16
#define FE_UPWARD 0x400000
#define FE_DOWNWARD 0x800000
#define FE_TOWARDZERO 0xc00000
#else
#error "<fenv.h> for this machine needs --sysroot"
#endif

typedef unsigned fexcept_t;

#define FE_ALL_EXCEPT 31
#define FE_TONEAREST 0
#define FE_DFL_ENV ((const fenv_t *) -1)

int feclearexcept (int);
int feraiseexcept (int);
int fetestexcept (int);
int fegetexceptflag (fexcept_t *, int);
int fesetexceptflag (const fexcept_t *, int);
int fegetround (void);
int fesetround (int);
int fegetenv (fenv_t *);
int fesetenv (const fenv_t *);
int feholdexcept (fenv_t *);
int feupdateenv (const fenv_t *);

#endif
