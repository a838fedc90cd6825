import { generateAssembly } from './backend/generate.js';
import type { CompileRequest, CompileResult, Diagnostic, Remark } from './compilation.js';
import { parseFlags } from './driver/flags.js';
import type { Options } from './driver/options.js';
import { preprocess } from './driver/preprocess.js';
import { featuresOf } from './frontend/features.js';
import { lowerUnit } from './frontend/lowering/unit.js';
import { translationUnit } from './frontend/parser/unit.js';
import { printMacros, printTokens } from './frontend/preprocessor/printer.js';
import { NameTable } from './frontend/preprocessor/token.js';
import type { Session } from './frontend/session.js';
import { FatalError, Reporter } from './frontend/source/reporter.js';
import { SourceMap } from './frontend/source/source-map.js';
import { TypeTable } from './frontend/types/type-table.js';
import { BackendError } from './ir/errors.js';
import { lookUpTarget } from './targets/lookup.js';
import { memoryTagsOf } from './targets/memory-tags.js';

const foreignSuffix =
  /\.(?:cc|cp|cxx|cpp|CPP|c\+\+|C|ii|hh|hpp|hxx|H|tcc|mm?|M|[sS]|sx|[fF](?:90|or)?)$/;

/** Compiles one C file. It keeps nothing between calls, and throws nothing. */
export function compile(request: CompileRequest, describeTarget = lookUpTarget): CompileResult {
  const { options, problems } = parseFlags(request.flags);
  if (problems.length > 0) {
    const isInvalid = problems.some(({ severity }) => severity === 'error');
    return {
      status: isInvalid ? 'error' : 'sorry',
      output: '',
      diagnostics: problems,
      remarks: [],
    };
  }
  const sources = new SourceMap();
  const reporter = new Reporter(sources, options.warnings);
  try {
    const { language } = options;
    const target = describeTarget(options);
    const types = new TypeTable(target.layout, language);
    const session = { target, language, types, names: new NameTable(), sources, reporter };
    const remarks: Remark[] = [];
    const output = translate(session, request, options, remarks);
    const { status, diagnostics } = reporter;
    return { status, output: status === 'ok' ? output : '', diagnostics, remarks };
  } catch (error) {
    return failure(error, reporter);
  }
}

function translate(
  session: Session,
  request: CompileRequest,
  options: Options,
  remarks: Remark[],
): string {
  const { reporter, language, target } = session;
  const { inputLanguage } = options;
  if (
    inputLanguage
      ? !/^(?:c|c-header|cpp-output)$/.test(inputLanguage)
      : foreignSuffix.test(request.file)
  ) {
    reporter.sorry(undefined, `${request.file} is not C`);
  }
  if (language.sanitizer === 'hwaddress' && !memoryTagsOf(target).canTagAddresses) {
    reporter.sorry(
      undefined,
      `'-fsanitize=hwaddress' on ${target.triple}, which cannot tag addresses`,
    );
  }
  const tokens = preprocess(session, request, options, featuresOf(session));
  if (options.goal === 'preprocess') {
    return options.listsMacros
      ? printMacros(session.names)
      : printTokens(session, tokens, options.lineMarkers);
  }
  const unit = translationUnit(session, tokens);
  if (options.goal === 'check' || reporter.status !== 'ok') return '';
  const module = lowerUnit(session, unit, request.file);
  if (reporter.status !== 'ok') return '';
  const remark = (made: Remark): void => {
    if (options.remarkKinds.has(made.kind)) remarks.push(made);
  };
  return generateAssembly(module, { ...options, target, log: request.log, remark });
}

function failure(error: unknown, reporter: Reporter): CompileResult {
  const result = (status: CompileResult['status'], ...last: Diagnostic[]): CompileResult => {
    return { status, output: '', diagnostics: [...reporter.diagnostics, ...last], remarks: [] };
  };
  if (error instanceof FatalError) return result(reporter.status);
  if (error instanceof BackendError) {
    const { status, message, location } = error;
    return result(status, { severity: status === 'sorry' ? 'sorry' : 'error', message, location });
  }
  const { message } = error instanceof Error ? error : new Error(String(error));
  // Brackets are counted as they are parsed, but a chain of operators is as deep as it is long.
  if (error instanceof RangeError && message.includes('call stack')) {
    return result('sorry', { severity: 'sorry', message: 'an expression this long or this deep' });
  }
  return result('crash', { severity: 'error', message: `internal compiler error: ${message}` });
}
