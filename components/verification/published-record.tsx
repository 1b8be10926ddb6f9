"use client";

import { Download } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { DownloadLink } from "@/components/ui/button";
import { Identifier } from "@/components/ui/identifier";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { examinePublished } from "@/lib/formats/verification/examine-published";
import { examineRecord } from "@/lib/formats/verification/verify";
import type { PublishedRecord } from "@/lib/records/open-publication";
import { CheckList } from "./check-list";
import { Findings } from "./findings";
import { VerdictBanner } from "./verdict-banner";

const MODES = {
  proof: {
    title: "Proof only",
    note: "Only the record’s hash, its receipt and its place in the log are published. If you hold the record, verify it and compare its hash with this one.",
  },
  redacted: {
    title: "Redacted",
    note: "The prompt, input, output and signals are withheld. The hashes of the input and output remain, so short or predictable content can be guessed by trying candidates against them.",
  },
  full: { title: "Full record", note: undefined },
};

/** Checked again in the reader's browser, with the same code as a file that they drop on /verify. */
export function PublishedRecordView({ published }: { published: PublishedRecord }): ReactNode {
  const { certificateHash, mode, fileText, proofText, trusted } = published;
  const [shown, original] = useMemo(
    () => [
      examinePublished(fileText, { certificateHash, trusted }),
      mode === "redacted" ? examineRecord(proofText, { trusted }) : undefined,
    ],
    [fileText, proofText, mode, trusted, certificateHash],
  );
  const { title, note } = MODES[mode];
  return (
    <div className="mx-auto max-w-3xl">
      <PageHeader
        title="Published record"
        badges={<Badge tone="accent">{title}</Badge>}
        description={<Identifier value={certificateHash} label="certificate hash" />}
        actions={
          <DownloadLink
            href={`/v1/cer/public?certificate_hash=${certificateHash}`}
            filename={`${mode}-${certificateHash.slice(7, 19)}.json`}
            icon={Download}
            className="print:hidden"
          >
            Download
          </DownloadLink>
        }
      />
      <div className="space-y-5">
        <VerdictBanner verification={shown.verification} />
        {note && <Notice tone="neutral">{note}</Notice>}
        {trusted.length > 1 && (
          <Notice tone="neutral">
            The record was signed by another node, whose keys its publisher chose to trust.
          </Notice>
        )}
        <Findings {...shown} />
        {original && (
          <CheckList title="Checks of the original" verification={{ ...original.verification, hidden: [] }} />
        )}
      </div>
    </div>
  );
}
