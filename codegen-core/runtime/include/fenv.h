/* C17 7.6.  The values are those of RISC-V's fcsr register. */
#ifndef _GNIT_FENV_H
#define _GNIT_FENV_H

#ifndef __riscv
#error "<fenv.h> for this machine needs --sysroot"
#endif

typedef unsigned fenv_t;
typedef unsigned fexcept_t;

#define FE_INEXACT 1
#define FE_UNDERFLOW 2
#define FE_OVERFLOW 4
#define FE_DIVBYZERO 8
#define FE_INVALID 16
#define FE_ALL_EXCEPT 31
#define FE_TONEAREST 0
#define FE_TOWARDZERO 1
#define FE_DOWNWARD 2
#define FE_UPWARD 3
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
