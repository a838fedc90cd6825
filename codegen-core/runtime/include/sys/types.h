/* POSIX types, as 64-bit GNU/Linux has them. */
#ifndef _GNIT_SYS_TYPES_H
#define _GNIT_SYS_TYPES_H

#include <gnit/common.h>
#include <gnit/time.h>

typedef long ssize_t;
typedef long off_t;
typedef long off64_t;
typedef int pid_t;
typedef unsigned id_t;
typedef unsigned uid_t;
typedef unsigned gid_t;
typedef unsigned mode_t;
typedef unsigned nlink_t;
typedef unsigned long dev_t;
typedef unsigned long ino_t;
typedef int blksize_t;
typedef long blkcnt_t;
typedef int key_t;
typedef unsigned useconds_t;
typedef long suseconds_t;

typedef __INT8_TYPE__ int8_t;
typedef __INT16_TYPE__ int16_t;
typedef __INT32_TYPE__ int32_t;
typedef __INT64_TYPE__ int64_t;

#ifndef __STRICT_ANSI__
typedef unsigned char u_char, u_int8_t;
typedef unsigned short u_short, u_int16_t;
typedef unsigned u_int, u_int32_t;
typedef unsigned long u_long, u_int64_t;
typedef char *caddr_t;
#endif

#endif
