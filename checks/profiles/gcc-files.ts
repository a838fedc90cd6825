import type { FileTables } from './file-kind.js';

const compiler = '(?:gcc|libcpp|libcc1|libcody|c\\+\\+tools)';

/** Where things are in GCC's tree. */
export const gccFiles: FileTables = {
  languages: [
    [/^gcc\/(?!rust\/|testsuite\/)(?!.*README).*\.md$/, 'machine-description'],
    [/^(?:gcc|libgcc)\/config\/(?:.*\/)?[tx]-[^/.]+$/, 'makefile'],
    // Macros for assembly files.
    [/^(?:gcc|libgcc|libitm|libatomic)\/config\/.*(?:[-_/]asm|\/asm\w*|cfi)\.h$/, 'assembly'],
    // Modula-2 has `.def` files of its own, and AutoGen's are not C either.
    [
      /^(?:gcc\/m2\/.*\/|gcc\/testsuite\/gm2\/|libgm2\/|fixincludes\/|libstdc\+\+-v3\/).*\.def$/,
      'other',
    ],
    [/^gcc\/config\/rs6000\/rs6000-(?:builtins|overload)\.def$/, 'other'],
    [/^libstdc\+\+-v3\/(?:include|libsupc\+\+)\/(?:.*\/)?[a-z_]+$/, 'c++'],
    [/^gcc\/(?:ginclude|testsuite)\/.*\.h$/, 'c'],
    [new RegExp(`^(?:${compiler}|libitm|libstdc\\+\\+-v3)/.*\\.h$`), 'c++'],
    // The compiler's own files were named `.c` until GCC 12.
    [/^(?:gcc\/(?!ada\/[^/]*$|m2\/|testsuite\/)|libcpp\/).*\.c$/, 'c++'],
  ],
  places: [
    [/(?:^|\/)testsuite\/|^(?:fixincludes\/tests|gcc\/jit\/docs\/examples)\//, 'tests'],

    [
      /^(?:libgo|libffi|zlib|libsanitizer|intl|gettext)\/(?!Makefile\.am$|configure\.ac$)/,
      'imported',
    ],
    [/^gcc\/(?:go\/gofrontend|d\/dmd)\/|^libphobos\/(?:libdruntime|src)\//, 'imported'],
    [
      /^libgcc\/(?:soft-fp|config\/libbid)\/(?!t-)|^libquadmath\/(?:math|printf|strtod)\//,
      'imported',
    ],
    [/^libstdc\+\+-v3\/(?:include\/pstl|src\/c\+\+17\/(?:ryu|fast_float))\//, 'imported'],
    [/^libgrust\/(?:rustc-lib|libformat_parser\/vendor)\/|^contrib\/unicode\/.*\.txt$/, 'imported'],
    [/^(?:config\.(?:guess|sub|rpath)|ltmain\.sh|lt[a-z~]+\.m4|libtool\.m4)$/, 'imported'],
    [
      /^(?:ar-lib|compile|depcomp|install-sh|missing|mkinstalldirs|test-driver|ylwrap)$/,
      'imported',
    ],
    [/^include\/hsa\w*\.h$/, 'imported'],
    [/^gcc\/doc\/include\/(?:texinfo\.tex|fdl\.texi|gpl[^/]*\.texi|funding\.texi)$/, 'imported'],

    [/(?:^|\/)(?:configure|aclocal\.m4|config\.h\.in|config\.in)$/, 'generated'],
    [
      /^(?!(?:gcc|libcpp|libgcc|libiberty|libdecnumber|libcody|libada|libobjc|c\+\+tools|fixincludes|gnattools)\/)(?:.*\/)?Makefile\.in$/,
      'generated',
    ],
    [/\.(?:opt\.urls|pot?)$|^gcc\/doc\/tm\.texi$|^fixincludes\/fixincl\.x$/, 'generated'],
    [
      /^gcc\/config\/.*(?:[-_]tables\.opt|\/(?:aarch64|arm)-tune\.md|\/nvptx-gen\.\w+)$/,
      'generated',
    ],
    [
      /^gcc\/config\/(?:arm\/ldmstm\.md|rs6000\/fusion\.md|loongarch\/loongarch(?:\.opt|-str\.h))$/,
      'generated',
    ],
    [/^gcc\/(?:cp\/(?:cfns|std-name-hint)\.h|m2\/(?:mc|pge)-boot\/.*)$/, 'generated'],
    [
      /^gcc\/(?:ada\/gnat[_-]\w+\.texi|jit\/docs\/_build\/.*|rust\/util\/rust-unicode-data\.h)$/,
      'generated',
    ],
    [/^libcpp\/(?:ucnid|uname2c|generated_cpp_wcwidth)\.h$|^libgfortran\/generated\//, 'generated'],
    [
      /^libstdc\+\+-v3\/(?:doc\/html\/|include\/bits\/(?:version|unicode-data|text_encoding-data)\.h$)/,
      'generated',
    ],

    [/^libstdc\+\+-v3\//, 'libstdc++'],
    // Headers that the compiler installs, and parts of front ends that are linked into programs.
    [
      /^gcc\/(?:ginclude\/|tsystem\.h|jit\/libgccjit(?:\+\+)?\.h|ada\/[^/]*\.[ch]$|m2\/(?!gm2-gcc\/).*\/)/,
      'runtime',
    ],
    [
      /^gcc\/config\/.*(?:intrin\w*|\/(?:arm|riscv)_\w+|\/altivec|\/cpuid|\/msa|mm_malloc|mm3dnow)\.h$/,
      'runtime',
    ],
    [new RegExp(`^${compiler}/|^[^/]*$`), 'source'],
    [/^/, 'runtime'],
  ],
};
