"use client";

import { GitCompareArrows, Printer } from "lucide-react";
import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Notice } from "@/components/ui/notice";
import { Time } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import { snapshotOf } from "@/lib/formats/cer/bundle";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import { examineFile, type FileExamination } from "@/lib/formats/verification/examine-file";
import { Verdict, type Examination } from "@/lib/formats/verification/result";
import { Comparison } from "./comparison";
import { FileReport } from "./file-report";
import { HashLookup } from "./hash-lookup";
import { makeSamples } from "./samples";
import { contentOf, NO_SOURCE, SourceInput, type Source } from "./source-input";
import { TrustedKeys } from "./trusted-keys";
import { VerdictBadge, VERDICTS } from "./verdict-banner";

interface Inputs {
  source: Source;
  /** Another version to compare with. Absent until the reader asks for it. */
  other?: Source;
  /** Trusted only while a sample is on show. */
  sampleKeys?: KeyDocument;
}

/** Carries the name and the time that a printed report needs. */
function useExamination(
  given: Source | undefined,
  trusted: KeyDocument[],
): (FileExamination & { name: string; at: string }) | undefined {
  const source = useDeferredValue(given);
  return useMemo(() => {
    const content = source && contentOf(source);
    if (content === undefined) return undefined;
    return {
      ...examineFile(content, { trusted }),
      name: source?.file?.name ?? "Pasted text",
      at: new Date().toISOString(),
    };
  }, [source, trusted]);
}

/** A file of exactly two versions of one execution asks to be compared. */
function pairWithin({ items }: FileExamination): Examination | undefined {
  const [first, second] = items.map(({ record }) => snapshotOf(record?.whole ?? {}).executionId);
  return items.length === 2 && first !== undefined && first === second ? items[1] : undefined;
}

export function Verifier({ serverKeys }: { serverKeys: KeyDocument }): ReactNode {
  const [inputs, setInputs] = useState<Inputs>({ source: NO_SOURCE });
  const { source, other, sampleKeys } = inputs;
  const [added, setAdded] = useState<KeyDocument[]>([]);
  const trusted = useMemo(
    () => [serverKeys, ...added, ...(sampleKeys ? [sampleKeys] : [])],
    [serverKeys, added, sampleKeys],
  );
  const file = useExamination(source, trusted);
  const otherFile = useExamination(other, trusted);
  const [first, second] = [file?.items[0], otherFile?.items[0] ?? (file && pairWithin(file))];

  const show = (next: Source): void => setInputs({ source: next, other: sampleKeys ? undefined : other });
  function showSample(isTampered: boolean): void {
    const { good, tampered, keys } = makeSamples();
    setInputs(
      isTampered
        ? { source: { text: tampered }, other: { text: good }, sampleKeys: keys }
        : { source: { text: good }, sampleKeys: keys },
    );
  }

  return (
    <>
      <fieldset disabled={!useHydrated()} className="mb-5 min-w-0 space-y-3 print:hidden">
        <Card>
          <SourceInput
            label="Record"
            prompt="A record, package, evidence pack, project bundle, envelope or log proof; or many, as JSON Lines"
            source={source}
            onChange={show}
          />
          <HashLookup onFound={(text) => show({ text })} />
          <TrustedKeys serverKeys={serverKeys} added={added} onChange={setAdded} />
        </Card>
        {other && (
          <Card title="Second version">
            <SourceInput
              label="Second version"
              prompt="Another copy of the same record"
              source={other}
              onChange={(next) => setInputs({ ...inputs, other: next })}
            />
          </Card>
        )}
        <div className="flex flex-wrap items-center gap-2">
          <span className="text-muted">Try</span>
          <Button size="small" onClick={() => showSample(false)}>
            A good sample
          </Button>
          <Button size="small" className="mr-auto" onClick={() => showSample(true)}>
            A tampered sample
          </Button>
          {file && (
            <>
              <Button
                size="small"
                icon={GitCompareArrows}
                onClick={() => setInputs({ ...inputs, other: other ? undefined : NO_SOURCE })}
              >
                {other ? "Stop comparing" : "Compare with another version"}
              </Button>
              <Button size="small" icon={Printer} onClick={() => window.print()}>
                Print
              </Button>
            </>
          )}
        </div>
      </fieldset>

      <p role="status" className="sr-only">
        {file?.items
          .map(({ verification }) => VERDICTS[verification.verdict].title)
          .slice(0, 20)
          .join(", ")}
      </p>
      {sampleKeys && (
        <Notice tone="neutral" className="mb-5">
          This is a made-up sample, signed in your browser with a throwaway key that is trusted only while it
          is shown.
        </Notice>
      )}
      {file ? (
        <>
          <p className="mb-4 hidden text-muted print:block">
            {file.name}, checked <Time value={file.at} />, trusting{" "}
            {trusted.map(({ nodeId }) => nodeId).join(", ")}.
          </p>
          <FileReport file={file}>
            {first && second && <Comparison first={first} second={second} />}
          </FileReport>
        </>
      ) : (
        <Card title="What the verdicts mean" padded>
          <Facts
            facts={Verdict.options.map((verdict) => [
              <VerdictBadge key={verdict} verdict={verdict} />,
              VERDICTS[verdict].meaning,
            ])}
          />
        </Card>
      )}
    </>
  );
}
