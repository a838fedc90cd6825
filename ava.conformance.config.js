import base from './ava.config.js';

// These tests ask other programs (cross gcc, qemu, DejaGnu) for the right answer. See `.ci/run`.
export default { ...base, files: ['{cli,checks,codegen-core}/**/*.conformance.ts'] };
