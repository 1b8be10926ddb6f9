import type { ReactNode } from "react";
import { asText, countOf } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Time } from "@/components/ui/time";
import { isUnreported, signalsOf, snapshotOf } from "@/lib/formats/cer/bundle";
import { isObject, type JsonObject } from "@/lib/formats/json";

function Value({ value }: { value: unknown }): ReactNode {
  return typeof value === "string" ? (
    <p className="leading-6 whitespace-pre-wrap wrap-anywhere">
      {value || <span className="text-muted">Empty</span>}
    </p>
  ) : (
    <pre className="rounded-lg bg-canvas p-3 text-xs/5 whitespace-pre-wrap wrap-anywhere">
      {asText(value)}
    </pre>
  );
}

function Passage({
  snapshot,
  member,
  title,
}: {
  snapshot: JsonObject;
  member: string;
  title: string;
}): ReactNode {
  const absence =
    snapshot[member] === undefined ? "Not in this copy" : isUnreported(snapshot, member) && "Not reported";
  return (
    <div className="p-4">
      <h3 className="mb-1.5 text-xs font-medium tracking-wide text-muted uppercase">{title}</h3>
      {absence ? <p className="text-muted">{absence}</p> : <Value value={snapshot[member]} />}
    </div>
  );
}

/** Signals are sealed unchecked, so any member may be absent or of any type. */
function SealedSignal({ signal }: { signal: unknown }): ReactNode {
  if (!isObject(signal)) return <Value value={signal} />;
  const { type, source, actor, status, timestamp, payload } = signal;
  const details = isObject(payload)
    ? Object.entries(payload)
    : payload === undefined
      ? []
      : [["payload", payload] as const];
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1 wrap-anywhere">
        <span className="font-medium">{asText(type)}</span>
        <span className="text-muted">
          from {asText(source)}
          {actor !== undefined && actor !== "unknown" && `, by ${asText(actor)}`}
        </span>
        {status !== undefined && status !== "ok" && (
          <Badge tone={status === "error" ? "bad" : "neutral"}>{asText(status).slice(0, 40)}</Badge>
        )}
        <span className="ml-auto text-xs text-muted">
          <Time value={asText(timestamp)} />
        </span>
      </div>
      {details.length > 0 && (
        <dl className="mt-2 flex flex-wrap gap-1.5 text-xs">
          {details.map(([name, value]) => (
            <div key={name} className="rounded bg-sunken px-2 py-1 wrap-anywhere">
              <dt className="inline text-muted">{name}</dt> <dd className="inline">{asText(value)}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

/** Takes only what the hash covers, so that nothing unprotected can pass for part of the record. */
export function RecordContent({ hashed }: { hashed: JsonObject }): ReactNode {
  if (!isObject(hashed.snapshot)) {
    return (
      <Card title="Content" padded>
        <Value value={hashed} />
      </Card>
    );
  }
  const snapshot = snapshotOf(hashed);
  const signals = signalsOf(hashed);
  return (
    <>
      <Card title="What was asked and said">
        <div className="divide-y">
          <Passage snapshot={snapshot} member="prompt" title="Prompt" />
          <Passage snapshot={snapshot} member="input" title="Input" />
          <Passage snapshot={snapshot} member="output" title="Output" />
        </div>
      </Card>
      {signals.length > 0 && (
        <Card
          title="What was known"
          actions={<span className="text-muted">{countOf(signals.length, "context signal")}</span>}
        >
          <ol aria-label="Context signals" className="divide-y">
            {signals.map((signal, position) => (
              <li key={position} className="px-4 py-3">
                <SealedSignal signal={signal} />
              </li>
            ))}
          </ol>
        </Card>
      )}
    </>
  );
}
