/* The everyday system calls of POSIX. */
#ifndef _GNIT_UNISTD_H
#define _GNIT_UNISTD_H

#include <gnit/seek.h>
#include <sys/types.h>

typedef __INTPTR_TYPE__ intptr_t;

#define _POSIX_VERSION 200809L
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_NPROCESSORS_ONLN 84

ssize_t read (int, void *, size_t);
ssize_t write (int, const void *, size_t);
ssize_t pread (int, void *, size_t, off_t);
ssize_t pwrite (int, const void *, size_t, off_t);
off_t lseek (int, off_t, int);
int close (int);
int dup (int);
int dup2 (int, int);
int pipe (int[2]);
int isatty (int);
int fsync (int);
int fdatasync (int);
int ftruncate (int, off_t);
int truncate (const char *, off_t);

int access (const char *, int);
int link (const char *, const char *);
int symlink (const char *, const char *);
ssize_t readlink (const char *, char *, size_t);
int unlink (const char *);
int rmdir (const char *);
int chdir (const char *);
char *getcwd (char *, size_t);
int chown (const char *, uid_t, gid_t);
int fchown (int, uid_t, gid_t);

pid_t fork (void);
pid_t vfork (void);
int execl (const char *, const char *, ...);
int execlp (const char *, const char *, ...);
int execv (const char *, char *const[]);
int execvp (const char *, char *const[]);
int execve (const char *, char *const[], char *const[]);
void _exit (int) __gnit_noreturn;
pid_t getpid (void);
pid_t getppid (void);
uid_t getuid (void);
uid_t geteuid (void);
gid_t getgid (void);
gid_t getegid (void);

unsigned alarm (unsigned);
unsigned sleep (unsigned);
int usleep (useconds_t);
int pause (void);
long sysconf (int);
int getpagesize (void);
int gethostname (char *, size_t);
void *sbrk (intptr_t);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt (int, char *const[], const char *);

#if defined _LARGEFILE64_SOURCE || defined _GNU_SOURCE
#define _LFS64_LARGEFILE 1
off64_t lseek64 (int, off64_t, int);
#endif

#ifdef _GNU_SOURCE
extern char **environ;
#endif

#endif
