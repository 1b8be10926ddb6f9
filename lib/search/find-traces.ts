import { sql } from "drizzle-orm";
import { AnyTraceId } from "@/lib/formats/traces/ids";
import { hasEveryWord, lookUp, startsWithHex, type Finder } from "./finder";

export const findTraces: Finder = (search) => {
  const { context, q } = search;
  const id = AnyTraceId.safeParse(q).data;
  return lookUp<Record<"trace_id" | "name" | "service", string>>(search, {
    visible: sql`
      select trace_id, name, service, path, listed_ns from traces where project_id = ${context.project.id}`,
    indexed: [
      id !== undefined && sql`trace_id = ${id}`,
      /^[0-9a-f]{6,31}$/i.test(q) && startsWithHex(sql`trace_id`, q.toLowerCase()),
    ],
    time: sql`listed_ns`,
    micros: sql`(listed_ns / 1000)::text`,
    matchesText: hasEveryWord(sql`lower(concat_ws(' ', name, service, path))`, q.toLowerCase()),
    toHit: ({ trace_id, name, service }) => ({
      kind: "trace",
      id: trace_id,
      title: name || "Unnamed trace",
      detail: `${service} · ${trace_id}`,
      isExact: trace_id === id,
    }),
  });
};
