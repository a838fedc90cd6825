import { inflateSync } from 'node:zlib';

const digits =
  '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';

/** The largest file that a binary patch may make. */
const sizeLimit = 256 * 2 ** 20;

/** A letter for the line's length in bytes (A is 1, z is 52), then base 85. */
function decodeLine(line: string): Buffer {
  const length = digits.indexOf(line[0]) - 9;
  const bytes = Buffer.alloc(Math.ceil(length / 4) * 4);
  for (let group = 0; group < bytes.length / 4; group++) {
    const characters = [...line.slice(1 + 5 * group, 6 + 5 * group)];
    const value = characters.reduce((sum, digit) => sum * 85 + digits.indexOf(digit), 0);
    bytes.writeUInt32BE(value, 4 * group);
  }
  return bytes.subarray(0, length);
}

/** Git's pack delta: both sizes, then instructions that copy from the base or insert. */
function applyDelta(base: Uint8Array, delta: Buffer): Buffer {
  let position = 0;
  const next = (): number => delta.readUInt8(position++);
  const size = (): number => {
    const byte = next();
    return (byte & 0x7f) + (byte & 0x80 ? 128 * size() : 0);
  };
  /** Each set bit says that one byte of the number follows, lowest first. */
  const sparse = (bits: number): number =>
    [0, 1, 2, 3].reduce((sum, at) => sum + (bits & (1 << at) ? next() * 256 ** at : 0), 0);
  const [baseSize, resultSize] = [size(), size()];
  if (baseSize !== base.length || resultSize > sizeLimit) throw new RangeError('wrong size');
  const result = Buffer.alloc(resultSize);
  for (let filled = 0; position < delta.length;) {
    const opcode = next();
    const [source, start, length] =
      opcode & 0x80
        ? [base, sparse(opcode & 0x0f), sparse((opcode >> 4) & 0x07) || 0x10000]
        : [delta, position, opcode];
    if (source === delta) position += length;
    result.set(source.subarray(start, start + length), filled);
    filled += length;
  }
  return result;
}

/** Applies a `GIT binary patch`: its first block, or its second to undo it. Undefined if it fails. */
export function applyBinary(
  base: Uint8Array,
  data: readonly string[],
  reverse: boolean,
): Uint8Array | undefined {
  const block = data
    .join('\n')
    .split(/\n\n+/)
    .at(reverse ? 1 : 0);
  if (!block) return undefined;
  const [method, ...lines] = block.trim().split('\n');
  try {
    const payload = inflateSync(Buffer.concat(lines.map(decodeLine)), {
      maxOutputLength: sizeLimit,
    });
    return method.startsWith('delta') ? applyDelta(base, payload) : payload;
  } catch {
    return undefined;
  }
}
