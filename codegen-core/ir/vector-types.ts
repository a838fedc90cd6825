/**
 * A vector's length is known only when the program runs. Its type gives the least number of lanes,
 * and one machine has the same multiple of that for every type. So two types with one number have
 * lane for lane the same length, whatever their elements.
 */
export type LaneCount = 2 | 4 | 8 | 16 | 32 | 64 | 128;
export type DataElement = 'i8' | 'i16' | 'i32' | 'i64' | 'f32' | 'f64';
/** A vector of `i1` is a mask. */
export type Element = DataElement | 'i1';
export type VectorType = `v${LaneCount}${Element}`;

export const LANE_COUNTS: readonly LaneCount[] = [2, 4, 8, 16, 32, 64, 128];

export function isVector(type: string): type is VectorType {
  return type[0] === 'v' && type !== 'void';
}

export function vectorOf(lanes: LaneCount, element: Element): VectorType {
  return `v${lanes}${element}`;
}

export function lanesOf(type: VectorType): LaneCount {
  return parseInt(type.slice(1)) as LaneCount;
}

export function integerElement(bits: number): 'i8' | 'i16' | 'i32' | 'i64' {
  return `i${bits as 8 | 16 | 32 | 64}`;
}

export function elementOf(type: VectorType): Element {
  return type.slice(String(lanesOf(type)).length + 1) as Element;
}

export function elementBits(element: Element): number {
  return Number(element.slice(1));
}

export function isMask(type: string): boolean {
  return isVector(type) && elementOf(type) === 'i1';
}

/** The same lanes with other elements. */
export function withElement(type: VectorType, element: Element): VectorType {
  return vectorOf(lanesOf(type), element);
}

/** The mask that governs an operation on this type. */
export function maskFor(type: VectorType): VectorType {
  return withElement(type, 'i1');
}

/** The type of one lane outside its vector. As in memory, the narrow ones travel as an `i32`. */
export function scalarFor(element: Element): 'i32' | 'i64' | 'f32' | 'f64' {
  return element === 'i1' || element === 'i8' || element === 'i16' ? 'i32' : element;
}
