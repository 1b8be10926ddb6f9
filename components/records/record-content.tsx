import type { Route } from "next";
import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Card } from "@/components/ui/card";
import { isUnreported, signalsOf, snapshotOf } from "@/lib/formats/cer/bundle";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { SealedSignals } from "./sealed-signals";
import { SealedValue } from "./sealed-value";

function Passage({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="p-4">
      <h3 className="mb-1.5 text-xs font-medium tracking-wide text-muted uppercase">{title}</h3>
      {children}
    </div>
  );
}

function Exchange({ title, snapshot }: { title: string; snapshot: JsonObject }): ReactNode {
  const said = (member: string): ReactNode => {
    const absence =
      snapshot[member] === undefined ? "Not in this copy" : isUnreported(snapshot, member) && "Not reported";
    return absence ? <p className="text-muted">{absence}</p> : <SealedValue value={snapshot[member]} />;
  };
  return (
    <Card title={title}>
      <div className="divide-y">
        <Passage title="Prompt">{said("prompt")}</Passage>
        <Passage title="Input">{said("input")}</Passage>
        <Passage title="Output">{said("output")}</Passage>
        {snapshot.toolCalls !== undefined && <Passage title="Tool calls">{said("toolCalls")}</Passage>}
        {snapshot.identity !== undefined && (
          <Passage title="Identity, as claimed">{said("identity")}</Passage>
        )}
      </div>
    </Card>
  );
}

function ProjectContent({ hashed, steps }: { hashed: JsonObject; steps: JsonObject[] }): ReactNode {
  return (
    <>
      <Card title={asText(hashed.projectTitle)} padded>
        <SealedValue value={hashed.projectSummary ?? hashed.projectGoal ?? ""} />
      </Card>
      {steps.map((step, position) => (
        <Exchange
          key={position}
          title={`Step ${position + 1}: ${asText(snapshotOf(step).model)}`}
          snapshot={snapshotOf(step)}
        />
      ))}
    </>
  );
}

/** Takes only what the hash covers, so that nothing unprotected can pass for part of the record. */
export function RecordContent({
  hashed,
  steps,
  signalLinks,
}: {
  signalLinks?: (Route | undefined)[];
  hashed: JsonObject;
  steps?: JsonObject[] | undefined;
}): ReactNode {
  if (steps) return <ProjectContent hashed={hashed} steps={steps} />;
  if (!isObject(hashed.snapshot)) {
    return (
      <Card title="Content" padded>
        <SealedValue value={hashed} />
      </Card>
    );
  }
  return (
    <>
      <Exchange title="What was asked and said" snapshot={hashed.snapshot} />
      <SealedSignals signals={signalsOf(hashed)} links={signalLinks} />
    </>
  );
}
