/* C17 7.23. */
#ifndef _GNIT_STDNORETURN_H
#define _GNIT_STDNORETURN_H

#define noreturn _Noreturn

#endif
