"use client";

import { CircleCheck, CircleDashed, KeyRound } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Action } from "@/components/forms/action-result";
import { useAction } from "@/components/forms/use-action";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Link } from "@/components/ui/link";
import type { Overview } from "@/lib/overview/schemas";
import { firstCommands, type SnippetFacts } from "./snippets";

export interface GuideProps extends SnippetFacts {
  mayWrite: boolean;
  /** Given to an admin. */
  createKey?: Action<{ key: string }>;
}

const STEPS = [
  {
    kind: "signal",
    text: "What was known: the numbers, tickets and alerts that your team had in hand.",
    other: "Import a file",
    href: paths.importFile,
  },
  {
    kind: "trace",
    text: "What ran. Any OpenTelemetry exporter can send to this address.",
    other: "Connect an exporter",
    href: paths.traces,
  },
  {
    kind: "record",
    text: "What the model said, sealed with a receipt that anyone can verify.",
    other: "Certify an execution",
    href: paths.newRecord,
  },
] as const;

function KeyButton({
  createKey,
  onKey,
}: {
  createKey: Action<{ key: string }>;
  onKey: (key: string) => void;
}): ReactNode {
  const { run, isBusy, error } = useAction(
    () => createKey({ name: "Getting started", role: "ingest" }),
    ({ key }) => onKey(key),
  );
  return (
    <>
      {error && (
        <span role="alert" className="font-medium text-bad">
          {error}
        </span>
      )}
      <Button icon={KeyRound} isBusy={isBusy} onClick={run}>
        Create a key and fill it in
      </Button>
    </>
  );
}

export function GettingStarted({
  project,
  arrived,
  mayWrite,
  createKey,
  ...facts
}: GuideProps & { project: string; arrived: Overview["arrived"] }): ReactNode {
  const [key, setKey] = useState<string>();
  const commands = firstCommands(facts, key ?? "$ATTESTARY_API_KEY");
  const advice = key
    ? "The commands now hold a key that can only write. Keep a copy: it cannot be shown again."
    : createKey
      ? "Paste each command into a terminal. Its step is ticked when the data arrives."
      : "Ask an admin for a key, and set it as ATTESTARY_API_KEY. Each step is ticked when its data arrives.";
  return (
    <Card
      title="Send your first data"
      description={<span aria-live="polite">{advice}</span>}
      actions={createKey && !key && <KeyButton createKey={createKey} onKey={setKey} />}
    >
      <ol className="divide-y">
        {STEPS.map(({ kind, text, other, href }) => (
          <li key={kind} className="grid items-start gap-x-8 gap-y-3 p-4 md:grid-cols-[18rem_minmax(0,1fr)]">
            <div className="flex gap-3">
              {arrived[kind] ? (
                <CircleCheck aria-hidden className="size-5 shrink-0 text-good" />
              ) : (
                <CircleDashed aria-hidden className="size-5 shrink-0 text-muted" />
              )}
              <div className="space-y-1.5">
                <h3 aria-live="polite" aria-atomic className="flex items-center gap-2 font-semibold">
                  {`Send a ${kind}`}{" "}
                  <Badge tone={arrived[kind] ? "good" : "neutral"}>
                    {arrived[kind] ? "Arrived" : "Waiting"}
                  </Badge>
                </h3>
                <p className="text-muted">{text}</p>
                {mayWrite && (
                  <Link href={href(project)} className="text-link">
                    {other}
                  </Link>
                )}
              </div>
            </div>
            <CodeBlock label={`${kind} command`} code={commands[kind]} />
          </li>
        ))}
      </ol>
    </Card>
  );
}
