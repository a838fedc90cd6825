/**
 * Names that glibc, libgcc or another runtime has. A test that needs one is unsupported, while one
 * that refers to any other undefined name, such as `link_error`, has truly failed to link.
 */
const names = new Set(
  `alarm chdir chmod chown closedir dlclose dlerror dlopen dlsym execl execlp execv execve execvp
  fchmod fchown fork getegid geteuid getgid gethostname getppid getuid link mkdir mkdtemp mkfifo
  nice opendir openat pause pclose pipe poll popen readdir readlink realpath rewinddir rmdir sbrk brk
  select socket symlink syscall system umask utime vfork wait waitpid getrlimit setrlimit getrusage
  getopt getopt_long getopt_long_only optarg optind opterr optopt basename dirname fnmatch glob ioctl
  fmemopen open_memstream localeconv mktime timegm gmtime gmtime_r localtime localtime_r asctime
  ctime strftime tzset times sigaltstack sigsuspend setitimer strsignal rand_r backtrace error
  getcontext setcontext makecontext swapcontext getauxval feenableexcept fedisableexcept fegetexcept
  mblen mbtowc wctomb mbstowcs mbrtowc mbrlen mbsinit mbsrtowcs wcrtomb btowc wctob mbrtoc16 mbrtoc32
  c16rtomb c32rtomb fwide gettext dgettext dcgettext strfmon signgam mcount _mcount`.split(/\s+/),
);

const prefixes =
  /^(?:__(?!builtin_|start_|stop_)|_Z|_Unwind_|_ITM_|GOMP_|GOACC_|omp_|acc_|pthread_|sem_|sched_|posix_|thrd_|mtx_|cnd_|tss_|wcs|wmem|isw|tow|reg(?:comp|exec|free|error)$)/;
const wideInputOutput = /^(?:v?[fs]?w(?:printf|scanf)|(?:f?get|f?put|unget)w(?:c|s|char))$/;
const mathematics =
  /^(?:c(?:a?(?:sin|cos|tan)h?|exp|log|log10|pow|sqrt|proj)|[jy][01n]|erfc?|[lt]?gamma|drem|scalb|significand)(?:[fl]|f32x?|f64x?|f128)?(?:_r)?$/;

export function isLacking(name: string): boolean {
  return (
    names.has(name) || [prefixes, wideInputOutput, mathematics].some((kind) => kind.test(name))
  );
}
