/* Waiting for a process, from POSIX. */
#ifndef _GNIT_SYS_WAIT_H
#define _GNIT_SYS_WAIT_H

#include <sys/types.h>

#define WNOHANG 1
#define WUNTRACED 2
#define WEXITSTATUS(status) (((status) >> 8) & 0xff)
#define WTERMSIG(status) ((status) & 0x7f)
#define WSTOPSIG(status) WEXITSTATUS (status)
#define WIFEXITED(status) (WTERMSIG (status) == 0)
#define WIFSIGNALED(status) (WTERMSIG (status) - 1u < 0x7e)
#define WIFSTOPPED(status) (((status) & 0xff) == 0x7f)

pid_t wait (int *);
pid_t waitpid (pid_t, int *, int);

#endif
