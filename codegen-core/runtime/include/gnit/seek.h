/* File offsets, for <stdio.h>, <fcntl.h> and <unistd.h>. */
#ifndef _GNIT_GNIT_SEEK_H
#define _GNIT_GNIT_SEEK_H

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

#endif
