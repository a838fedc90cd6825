import { z } from 'zod';
import { InputError } from '../errors.js';
import { decodeText } from '../text/decode.js';
import { didYouMean } from '../text/suggest.js';
import { parseSyntax } from './json-syntax.js';

/** The keys that the object at `path` may have. */
function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (!(schema instanceof z.ZodObject)) return [];
  const shape: z.core.$ZodShape = schema.shape;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

/** A wrong word may differ from a right one only by its case, or by a space. */
function rejectedWord({ code, input }: z.core.$ZodIssue): string {
  const isWord = code === 'invalid_value' && typeof input === 'string';
  return isWord ? `, not ${JSON.stringify(input.slice(0, 40))}` : '';
}

function describeIssue(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  if (issue.code !== 'unrecognized_keys') {
    const cause = issue.message.replace(/^Invalid (input|option): /, '') + rejectedWord(issue);
    return issue.path.length > 0 ? `'${z.core.toDotPath(issue.path)}': ${cause}` : cause;
  }
  const [key] = issue.keys;
  const hint = didYouMean(key, keysAt(schema, issue.path));
  return `unknown key '${z.core.toDotPath([...issue.path, key])}'${hint}`;
}

/** Reads a JSON file in any encoding that editors save. A fault is one line that names its place. */
export function parseJson<Value>(bytes: Uint8Array, file: string, schema: z.ZodType<Value>): Value {
  const result = schema.safeParse(parseSyntax(decodeText(bytes), file), { reportInput: true });
  if (result.success) return result.data;
  throw new InputError(`${file}: ${describeIssue(result.error.issues[0], schema)}`);
}
