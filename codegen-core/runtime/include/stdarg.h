/* C17 7.16.  A library header that only needs the type defines __need___va_list. */
#ifndef __GNUC_VA_LIST
#define __GNUC_VA_LIST
typedef __builtin_va_list __gnuc_va_list;
#endif

#if !defined __need___va_list && !defined _STDARG_H
#define _STDARG_H
typedef __builtin_va_list va_list;
#if __STDC_VERSION__ > 201710L
#define va_start(list, ...) __builtin_va_start (list, 0)
#else
#define va_start(list, last) __builtin_va_start (list, last)
#endif
#define va_arg(list, type) __builtin_va_arg (list, type)
#define va_copy(to, from) __builtin_va_copy (to, from)
#define __va_copy(to, from) __builtin_va_copy (to, from)
#define va_end(list) __builtin_va_end (list)
#endif

#undef __need___va_list
