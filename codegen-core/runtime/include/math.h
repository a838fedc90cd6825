/* C17 7.12. */
#ifndef _GNIT_MATH_H
#define _GNIT_MATH_H

#include <gnit/common.h>

typedef float float_t;
typedef double double_t;

#define HUGE_VAL (__builtin_huge_val ())
#define HUGE_VALF (__builtin_huge_valf ())
#define HUGE_VALL (__builtin_huge_vall ())
#define INFINITY (__builtin_inff ())
#define NAN (__builtin_nanf (""))
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling (MATH_ERRNO | MATH_ERREXCEPT)

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define fpclassify(x) __builtin_fpclassify (FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isinf(x) __builtin_isinf_sign (x)
#define isfinite(x) __builtin_isfinite (x)
#define isnan(x) __builtin_isnan (x)
#define isnormal(x) __builtin_isnormal (x)
#define signbit(x) __builtin_signbit (x)
#define isgreater(x, y) __builtin_isgreater (x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal (x, y)
#define isless(x, y) __builtin_isless (x, y)
#define islessequal(x, y) __builtin_islessequal (x, y)
#define islessgreater(x, y) __builtin_islessgreater (x, y)
#define isunordered(x, y) __builtin_isunordered (x, y)

#define __gnit_math(real, suffix) \
  real acos##suffix (real); \
  real asin##suffix (real); \
  real atan##suffix (real); \
  real cos##suffix (real); \
  real sin##suffix (real); \
  real tan##suffix (real); \
  real acosh##suffix (real); \
  real asinh##suffix (real); \
  real atanh##suffix (real); \
  real cosh##suffix (real); \
  real sinh##suffix (real); \
  real tanh##suffix (real); \
  real exp##suffix (real); \
  real exp2##suffix (real); \
  real expm1##suffix (real); \
  real log##suffix (real); \
  real log10##suffix (real); \
  real log1p##suffix (real); \
  real log2##suffix (real); \
  real logb##suffix (real); \
  real cbrt##suffix (real); \
  real fabs##suffix (real); \
  real sqrt##suffix (real); \
  real erf##suffix (real); \
  real erfc##suffix (real); \
  real lgamma##suffix (real); \
  real tgamma##suffix (real); \
  real ceil##suffix (real); \
  real floor##suffix (real); \
  real nearbyint##suffix (real); \
  real rint##suffix (real); \
  real round##suffix (real); \
  real trunc##suffix (real); \
  real atan2##suffix (real, real); \
  real hypot##suffix (real, real); \
  real pow##suffix (real, real); \
  real fmod##suffix (real, real); \
  real remainder##suffix (real, real); \
  real copysign##suffix (real, real); \
  real nextafter##suffix (real, real); \
  real fdim##suffix (real, real); \
  real fmax##suffix (real, real); \
  real fmin##suffix (real, real); \
  real fma##suffix (real, real, real); \
  real frexp##suffix (real, int *); \
  real ldexp##suffix (real, int); \
  real scalbn##suffix (real, int); \
  real scalbln##suffix (real, long); \
  real modf##suffix (real, real *); \
  real remquo##suffix (real, real, int *); \
  real nexttoward##suffix (real, long double); \
  real nan##suffix (const char *); \
  int ilogb##suffix (real); \
  long lrint##suffix (real); \
  long lround##suffix (real); \
  long long llrint##suffix (real); \
  long long llround##suffix (real);

__gnit_math (double, )
__gnit_math (float, f)
__gnit_math (long double, l)
#undef __gnit_math

#ifdef __gnit_posix
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#endif

#endif
