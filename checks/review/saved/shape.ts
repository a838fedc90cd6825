import { z } from 'zod';

type Shape<Value> = { readonly [Key in keyof Required<Value>]: z.ZodType<Value[Key]> };

/**
 * The schema of an interface. It must name every field, the optional ones too, so a field that is
 * added to a review does not compile until it can be read back. Unknown fields are dropped.
 */
export function shaped<Value>(shape: Shape<Value>): z.ZodType<Value> {
  return z.object(shape as z.core.$ZodShape) as z.ZodType<Value>;
}

/**
 * An array whose first fault ends the check. Zod would record one for each item, and a file of
 * empty objects would take gigabytes to refuse.
 */
export function listOf<Item>(item: z.ZodType<Item>): z.ZodType<readonly Item[]> {
  return z.array(z.unknown()).transform((values, context) => {
    const items: Item[] = [];
    for (const value of values) {
      const result = item.safeParse(value);
      if (!result.success) {
        const [{ message, path }] = result.error.issues;
        context.addIssue({ code: 'custom', message, path: [items.length, ...path] });
        return z.NEVER;
      }
      items.push(result.data);
    }
    return items;
  });
}

export const text = z.string();
export const texts = listOf(text);
export const count = z.int().nonnegative();
export const mark = z.literal(true).optional();
