import { z } from "zod";
import { parseJson } from "@/lib/formats/json";

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

/** A `bigint` in a cursor, which JSON can carry only as text. */
export const BigintText = z.string().refine((text) => /^\d{1,19}$/.test(text) && BigInt(text) < 2n ** 63n);

/** `limit` and `cursor`, where `position` describes the sort key of the previous page's last row. */
export function pageQuery<Position extends z.ZodType>(position: Position) {
  return z.object({
    limit: z.coerce.number().int().min(1).max(500).default(50),
    cursor: z
      .string()
      .transform((cursor, context): z.output<Position> => {
        const json = parseJson(Buffer.from(cursor, "base64url").toString());
        const parsed = position.safeParse(json.ok ? json.value : undefined);
        if (parsed.success) return parsed.data;
        context.addIssue("is not one that this list gave out");
        return z.NEVER;
      })
      .optional(),
  });
}

/** Expects up to `limit + 1` rows: the extra one only shows that another page exists. */
export function toPage<Row, Item>(
  rows: readonly Row[],
  limit: number,
  read: { item: (row: Row) => Item; position: (row: Row) => unknown },
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(read.item),
    nextCursor: last ? Buffer.from(JSON.stringify(read.position(last))).toString("base64url") : null,
  };
}
