/** The same thing without and with a patch. */
export interface Sides<T> {
  readonly before: T;
  readonly after: T;
}

export async function onBothSides<T, Result>(
  sides: Sides<T>,
  work: (value: T, side: keyof Sides<T>) => Promise<Result>,
): Promise<Sides<Result>> {
  const [before, after] = await Promise.all([
    work(sides.before, 'before'),
    work(sides.after, 'after'),
  ]);
  return { before, after };
}
