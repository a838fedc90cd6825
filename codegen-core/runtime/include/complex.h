/* C17 7.3. */
#ifndef _GNIT_COMPLEX_H
#define _GNIT_COMPLEX_H

#define complex _Complex
#define _Complex_I (__extension__ 1.0iF)
#define I _Complex_I
#define CMPLX(x, y) __builtin_complex ((double) (x), (double) (y))
#define CMPLXF(x, y) __builtin_complex ((float) (x), (float) (y))
#define CMPLXL(x, y) __builtin_complex ((long double) (x), (long double) (y))

#define __gnit_complex(real, suffix) \
  real creal##suffix (real _Complex); \
  real cimag##suffix (real _Complex); \
  real cabs##suffix (real _Complex); \
  real carg##suffix (real _Complex); \
  real _Complex conj##suffix (real _Complex); \
  real _Complex cproj##suffix (real _Complex); \
  real _Complex cexp##suffix (real _Complex); \
  real _Complex clog##suffix (real _Complex); \
  real _Complex csqrt##suffix (real _Complex); \
  real _Complex ccos##suffix (real _Complex); \
  real _Complex csin##suffix (real _Complex); \
  real _Complex ctan##suffix (real _Complex); \
  real _Complex cacos##suffix (real _Complex); \
  real _Complex casin##suffix (real _Complex); \
  real _Complex catan##suffix (real _Complex); \
  real _Complex ccosh##suffix (real _Complex); \
  real _Complex csinh##suffix (real _Complex); \
  real _Complex ctanh##suffix (real _Complex); \
  real _Complex cacosh##suffix (real _Complex); \
  real _Complex casinh##suffix (real _Complex); \
  real _Complex catanh##suffix (real _Complex); \
  real _Complex cpow##suffix (real _Complex, real _Complex);

__gnit_complex (double, )
__gnit_complex (float, f)
__gnit_complex (long double, l)
#undef __gnit_complex

#endif
