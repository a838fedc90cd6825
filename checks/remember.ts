/** The value kept under a key, computed on first use. */
export function remember<Key, Value>(
  memory: Map<Key, Value>,
  key: Key,
  compute: () => NoInfer<Value>,
): Value {
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key) as Value;
}

/** Computes a value on first use, and keeps it. */
export function once<T>(compute: () => T): () => T {
  let kept: { value: T } | undefined;
  return () => (kept ??= { value: compute() }).value;
}
