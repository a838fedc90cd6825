import javascript from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.conformance.ts'];

/** Imports run one way: cli -> checks -> codegen-core. */
function layer(folder, forbidden, message) {
  return {
    files: [`${folder}/**/*.ts`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex: forbidden, message }] }] },
  };
}

export default defineConfig(
  { ignores: ['dist'] },
  javascript.configs.recommended,
  {
    files: ['**/*.ts'],
    ignores: tests,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      eqeqeq: 'error',
      'max-depth': ['error', 4],
      'max-lines': ['error', 500],
      'max-lines-per-function': ['error', { max: 70, skipBlankLines: true, skipComments: true }],
      'no-console': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!=const]',
          message: 'No global mutable state.',
        },
      ],
    },
  },
  { files: tests, extends: [typescript.configs.recommended] },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  layer('checks', '(^|/)cli/', 'The library does not know the command line.'),
  layer(
    'codegen-core',
    '(^|/)(cli|checks)/|^node:(fs|child_process|net|http|os)',
    'The backend knows nothing of git, patches or the disk.',
  ),
);
