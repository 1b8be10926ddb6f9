"use client";

import { clsx } from "clsx";
import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { CONTROL } from "@/components/forms/field";
import { RecordContent } from "@/components/records/record-content";
import { RecordFacts } from "@/components/records/record-facts";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { DropZone } from "@/components/ui/drop-zone";
import { Facts } from "@/components/ui/facts";
import { Notice } from "@/components/ui/notice";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import { formatBytes } from "@/lib/formats/text";
import { examineRecord, type Examination } from "@/lib/formats/verification/verify";
import { CheckList } from "./check-list";
import { TrustedKeys } from "./trusted-keys";
import { VerdictBanner, VERDICTS } from "./verdict-banner";

/** Far beyond any record, and still within what a tab can hold. */
const LARGEST_FILE = 128 * 1024 * 1024;

type Source = { text: string; file?: never } | { file: File; bytes?: Uint8Array; refusal?: string };

async function readFile(file: File): Promise<Source> {
  if (file.size > LARGEST_FILE)
    return { file, refusal: `The file is over ${formatBytes(LARGEST_FILE)}, too large for a record.` };
  return file.arrayBuffer().then(
    (buffer) => ({ file, bytes: new Uint8Array(buffer) }),
    () => ({ file, refusal: "The file could not be read. Is it a folder?" }),
  );
}

function Findings({ verification, record }: Examination): ReactNode {
  if (!verification.bundleType) return null;
  return (
    <div className="mt-5 space-y-5">
      <CheckList verification={verification} />
      {/* A failed record's content is not evidence of anything, so it is not laid out as if it were. */}
      {record && verification.verdict !== "failed" && (
        <>
          <RecordContent hashed={record.hashed} />
          <RecordFacts record={record} verification={verification} />
        </>
      )}
    </div>
  );
}

function VerdictLegend(): ReactNode {
  return (
    <Card title="What the verdicts mean" padded>
      <Facts
        facts={Object.values(VERDICTS).map(({ title, tone, meaning }) => [
          <Badge key={title} tone={tone}>
            {title}
          </Badge>,
          meaning,
        ])}
      />
    </Card>
  );
}

export function Verifier({ serverKeys }: { serverKeys: KeyDocument }): ReactNode {
  const [source, setSource] = useState<Source>({ text: "" });
  const [added, setAdded] = useState<KeyDocument[]>([]);
  const content = useDeferredValue(source.file ? source.bytes : source.text.trim());
  const examination = useMemo(
    () => (content ? examineRecord(content, { trusted: [serverKeys, ...added] }) : undefined),
    [content, serverKeys, added],
  );

  return (
    <>
      <Card className="mb-5">
        <fieldset disabled={!useHydrated()} className="min-w-0">
          <div className="grid gap-4 p-4 sm:grid-cols-2">
            <DropZone
              aria-label="Record file"
              prompt="A record or a package, as JSON"
              file={source.file}
              onFile={(file) => void readFile(file).then(setSource)}
            />
            <textarea
              aria-label="Record text"
              placeholder="…or paste the record here"
              spellCheck={false}
              value={source.file ? "" : source.text}
              onChange={({ target }) => setSource({ text: target.value })}
              className={clsx(CONTROL, "min-h-28 py-2 font-mono sm:text-xs/5")}
            />
          </div>
          <TrustedKeys serverKeys={serverKeys} added={added} onChange={setAdded} />
        </fieldset>
      </Card>
      <div role="status">
        {source.file && source.refusal && (
          <Notice tone="bad" className="mb-5">
            {source.refusal}
          </Notice>
        )}
        {examination && <VerdictBanner verification={examination.verification} />}
      </div>
      {examination ? <Findings {...examination} /> : <VerdictLegend />}
    </>
  );
}
