import type { Route } from "next";
import type { ReactNode } from "react";
import { asText, countOf } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { SealedValue } from "./sealed-value";

/** A stored signal is sealed whole; these members say most of it. */
const HEADLINES = [
  ["stream_id", "value", "unit"],
  ["summary", "severity"],
];

function headline(payload: JsonObject): [string, unknown][] {
  const names = HEADLINES.find((candidate) => candidate.every((name) => name in payload));
  return Object.entries(payload).filter(([name]) => names?.includes(name) ?? true);
}

/** Signals are sealed unchecked, so any member may be absent or of any type. */
export function SealedSignal({
  signal,
  href,
  children,
}: {
  signal: unknown;
  href?: Route | undefined;
  children?: ReactNode;
}): ReactNode {
  if (!isObject(signal)) return <SealedValue value={signal} />;
  const { type, source, actor, status, timestamp, payload = {} } = signal;
  const members = isObject(payload) ? payload : { payload };
  const details = headline(members);
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1 wrap-anywhere">
        {href ? (
          <Link href={href} className="text-link font-medium">
            {asText(type)}
          </Link>
        ) : (
          <span className="font-medium">{asText(type)}</span>
        )}
        <span className="text-muted">
          from {asText(source)}
          {actor !== undefined && actor !== "unknown" && `, by ${asText(actor)}`}
        </span>
        {status !== undefined && status !== "ok" && (
          <Badge tone={status === "error" ? "bad" : "neutral"}>{asText(asText(status).slice(0, 40))}</Badge>
        )}
        {children}
        <span className="text-xs text-muted sm:ml-auto">
          <Time value={asText(timestamp)} />
        </span>
      </div>
      {details.length > 0 && (
        <dl className="mt-2 flex flex-wrap gap-1.5 text-xs">
          {details.map(([name, value]) => (
            <div key={name} className="rounded bg-sunken px-2 py-1 wrap-anywhere">
              <dt className="inline text-muted">{asText(name)}</dt>{" "}
              <dd className="inline">{asText(value)}</dd>
            </div>
          ))}
        </dl>
      )}
      {details.length < Object.keys(members).length && (
        <details className="mt-2">
          <summary className="text-xs text-muted">In full</summary>
          <SealedValue value={members} />
        </details>
      )}
    </>
  );
}

interface SealedSignalsProps {
  signals: unknown[];
  title?: string;
  /** For each signal, the page of the stored one. */
  links?: (Route | undefined)[] | undefined;
}

export function SealedSignals({ signals, title = "What was known", links }: SealedSignalsProps): ReactNode {
  if (signals.length === 0) return null;
  return (
    <Card title={title} actions={<span className="text-muted">{countOf(signals.length, "signal")}</span>}>
      <ol aria-label="Context signals" className="divide-y">
        {signals.map((signal, position) => (
          <li key={position} className="break-inside-avoid px-4 py-3">
            <SealedSignal signal={signal} href={links?.[position]} />
          </li>
        ))}
      </ol>
    </Card>
  );
}
