export default {
  files: ['{cli,checks,codegen-core}/**/*.test.ts'],
  extensions: { ts: 'module' },
  nodeArguments: ['--import=tsx', '--max-old-space-size=2048'],
  workerThreads: false,
  timeout: '5m',
};
