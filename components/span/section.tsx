import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { asText, formatCount } from "@/components/format";
import { LongText } from "@/components/ui/long-text";
import type { PlainAttributes } from "@/lib/formats/traces/attributes";

interface SectionProps {
  title: string;
  count?: number;
  isOpen?: boolean;
  children: ReactNode;
}

export function Section({ title, count, isOpen = true, children }: SectionProps): ReactNode {
  if (count === 0) return null;
  return (
    <details open={isOpen} className="group border-t">
      <summary className="flex items-center gap-1.5 px-3 py-2.5 font-medium -outline-offset-2 hover:bg-sunken/60">
        <ChevronRight aria-hidden className="size-3.5 text-muted group-open:rotate-90" />
        {title}
        {count && <span className="text-xs font-normal text-muted">{formatCount(count)}</span>}
      </summary>
      <div className="space-y-3 px-4 pt-0.5 pb-4">{children}</div>
    </details>
  );
}

const AT_ONCE = 200;

/** A span may have thousands of attributes or events. */
export function useSome<Item>(items: Item[]): [some: Item[], more: ReactNode] {
  const [count, setCount] = useState(AT_ONCE);
  const more = items.length > count && (
    <button type="button" className="text-link text-xs" onClick={() => setCount(count * 2)}>
      Show more ({formatCount(items.length - count)} left)
    </button>
  );
  return [items.slice(0, count), more];
}

export function Attributes({ attributes }: { attributes: PlainAttributes }): ReactNode {
  const [entries, more] = useSome(Object.entries(attributes));
  if (entries.length === 0) return null;
  return (
    <>
      <dl className="space-y-1.5 font-mono text-xs wrap-anywhere">
        {entries.map(([name, value]) => (
          <div key={name} className="flex flex-wrap gap-x-2">
            <dt className="text-muted">{name}</dt>
            <dd className="whitespace-pre-wrap">
              <LongText text={asText(value)} length={300} />
            </dd>
          </div>
        ))}
      </dl>
      {more}
    </>
  );
}
