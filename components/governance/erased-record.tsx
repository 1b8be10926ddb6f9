import { clsx } from "clsx";
import { Download } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { DownloadLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import { CheckList } from "@/components/verification/check-list";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import { verifyRecord } from "@/lib/formats/verification/verify";
import type { ErasedRecord } from "@/lib/governance/schemas";

interface ErasedRecordViewProps extends Pick<ComponentProps<typeof PageHeader>, "parent"> {
  erased: ErasedRecord;
  trusted: KeyDocument[];
}

export function ErasedRecordView({ erased, trusted, parent }: ErasedRecordViewProps): ReactNode {
  const { certificateHash, state, cause, erasedAt, proof } = erased;
  const proofText = JSON.stringify(proof);
  return (
    <div className={clsx("max-w-3xl", !parent && "mx-auto")}>
      <PageHeader
        parent={parent}
        title={state === "erased" ? "Erased record" : "Missing record"}
        actions={
          <DownloadLink
            href={`data:application/json,${encodeURIComponent(proofText)}`}
            filename={`proof-${certificateHash.slice(7, 19)}.json`}
            icon={Download}
          >
            Download the proof
          </DownloadLink>
        }
      />
      <div className="space-y-5">
        {state === "erased" ? (
          <Notice tone="accent" title="Erased, not tampered with">
            The content was erased on purpose, and the erasure is itself in the signed log. The hash, the
            receipt and the log entry remain, so a copy that you already hold still verifies.
          </Notice>
        ) : (
          <Notice tone="bad" title="Deleted, with no erasure to show for it">
            The content is gone, and the signed log does not show that it was erased. The database may have
            been tampered with.
          </Notice>
        )}
        <Card title="What remains" padded>
          <Facts
            facts={[
              ["Hash", <Identifier key="hash" value={certificateHash} label="certificate hash" />],
              ["Erased", state === "erased" && <Time key="time" value={erasedAt} />],
              [
                "Why",
                state === "erased" &&
                  (cause === "retention" ? "Its retention period ended" : "An admin asked for it"),
              ],
            ]}
          />
        </Card>
        <CheckList
          title="Checks of the receipt and the log entry"
          verification={{ ...verifyRecord(proofText, { trusted }), hidden: [] }}
        />
      </div>
    </div>
  );
}
