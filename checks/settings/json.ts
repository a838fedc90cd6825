import { z } from 'zod';
import { errorMessage, InputError } from '../errors.js';
import { decodeText } from '../text/decode.js';
import { didYouMean } from '../text/suggest.js';

/** What other formats allow, and the parser's own words would not explain. */
function commonSlipIn(text: string): string | undefined {
  if (text.trim() === '') return 'the file is empty';
  if (/^[ \t]*(?:\/[/*]|#)/m.test(text)) return 'the format has no comments';
  return /,[ \t\r]*\n\s*[\]}]/.test(text) ? 'no comma may follow the last item' : undefined;
}

function parseSyntax(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, cause, offset] =
      /^(.*?)(?:, ["'.].*| in JSON.*?| after JSON.*?)?(?: position (\d+).*)?$/s.exec(
        errorMessage(error),
      ) ?? [];
    const line = offset ? `:${text.slice(0, Number(offset)).split('\n').length}` : '';
    throw new InputError(`${file}${line}: not valid JSON: ${commonSlipIn(text) ?? cause}`);
  }
}

/** The keys that the object at `path` may have. */
function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (!(schema instanceof z.ZodObject)) return [];
  const shape: z.core.$ZodShape = schema.shape;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

function describeIssue(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  if (issue.code !== 'unrecognized_keys') {
    const cause = issue.message.replace(/^Invalid (input|option): /, '');
    return issue.path.length > 0 ? `'${z.core.toDotPath(issue.path)}': ${cause}` : cause;
  }
  const [key] = issue.keys;
  const hint = didYouMean(key, keysAt(schema, issue.path));
  return `unknown key '${z.core.toDotPath([...issue.path, key])}'${hint}`;
}

/** Reads a JSON file in any encoding that editors save. A fault is one line that names its place. */
export function parseJson<Value>(bytes: Uint8Array, file: string, schema: z.ZodType<Value>): Value {
  const result = schema.safeParse(parseSyntax(decodeText(bytes), file));
  if (result.success) return result.data;
  throw new InputError(`${file}: ${describeIssue(result.error.issues[0], schema)}`);
}
