import { wordList } from '../text/words.js';

/** What GCC's server knows about the tree and the bug tracker. */
export const gccChangeLog = {
  /** The folders that keep a ChangeLog, besides the root. */
  locations: wordList(`
    c++tools config fixincludes gnattools gotools include intl lto-plugin maintainer-scripts zlib
    contrib contrib/header-tools contrib/reghunt contrib/regression
    gcc gcc/analyzer gcc/c-family gcc/jit gcc/lto gcc/po gcc/testsuite
    gcc/ada gcc/algol68 gcc/brig gcc/c gcc/cobol gcc/cp gcc/d gcc/fortran gcc/go gcc/m2
    gcc/objc gcc/objcp gcc/rust
    libada libatomic libbacktrace libcc1 libcody libcpp libcpp/po libdecnumber libffi libga68
    libgcc libgcc/config/avr/libf7 libgcc/config/libbid libgcobol libgfortran libgm2 libgomp
    libgrust libhsail-rt libiberty libitm libobjc libphobos libquadmath libsanitizer libssp
    libstdc++-v3 libvtv
  `),

  /** Bugzilla's components: front ends, the compiler proper, libraries, and the rest. */
  components: wordList(`
    ada algol68 c c++ cobol d fortran go java jit modula2 objc objc++ rust
    analyzer debug diagnostics driver gcov-profile hsa inline-asm ipa lto middle-end pch plugins
    preprocessor rtl-optimization sanitizer target tree-optimization
    boehm-gc demangler libbacktrace libcc1 libf2c libffi libfortran libgcc libgcj libgdiagnostics
    libgomp libitm libobjc libquadmath libstdc++
    bootstrap fastjar other pending regression sarif-replay spam testsuite translation web
  `),

  /** Code that is merged from other projects, and needs no entries. */
  importedFolders: wordList(`
    gcc/d/dmd gcc/go/gofrontend gcc/testsuite/gdc.test gcc/testsuite/go.test/test
    libffi libgo libphobos/libdruntime libphobos/src libsanitizer zlib
  `),

  /** Like the ChangeLog files, these change only in commits of their own. */
  versionFiles: wordList('gcc/BASE-VER gcc/DATESTAMP gcc/DEV-PHASE'),

  /** The trailers that may follow the entries, besides `Co-authored-by`. */
  trailers: wordList(`
    Acked-by Reported-by Reviewed-by Reviewed-on Signed-off-by Suggested-by Tested-by
  `),

  /** A commit with this subject is accepted unread. */
  exemptSubject: 'Update copyright years.',

  /** In columns, with eight for every tab. */
  lineLimit: 100,
} as const;
