"use client";

import { useMutation } from "@tanstack/react-query";
import { Download, PackageCheck } from "lucide-react";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { paths } from "@/components/paths";
import { downloadBlob } from "@/components/signals/download";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";

interface PackProps {
  project: string;
  traceId: string;
}

async function downloadPack({ project, traceId }: PackProps): Promise<void> {
  const pack = await requestJson(`/api/v1/traces/${traceId}/evidence`, { project }, { method: "POST" });
  downloadBlob(new Blob([JSON.stringify(pack)], { type: "application/json" }), `evidence-${traceId}.json`);
}

function MakePack(props: PackProps): ReactNode {
  const { mutate, isPending, isSuccess, error } = useMutation({ mutationFn: () => downloadPack(props) });
  return (
    <div className="space-y-4">
      <Notice tone="warn" title="It holds content">
        Prompts, outputs, attributes and signals are all in the file, as far as you may see them. To show only
        timings, share the trace instead.
      </Notice>
      <div role="status">
        {error && <Notice tone="bad">{error.message}</Notice>}
        {isSuccess && (
          <Notice tone="good" title="The pack is signed, logged and downloaded">
            Its reader can check it on the{" "}
            <Link href={paths.verify} className="text-link">
              verify page
            </Link>
            , or offline with <code>attestary verify</code> and this server’s{" "}
            <a href="/.well-known/attestary.json" download="attestary-keys.json" className="text-link">
              public keys
            </a>
            .
          </Notice>
        )}
      </div>
      <Button variant="primary" icon={Download} isBusy={isPending} onClick={() => isPending || mutate()}>
        Download pack
      </Button>
    </div>
  );
}

export function PackDialog(props: PackProps): ReactNode {
  return (
    <Dialog
      trigger={<Button icon={PackageCheck}>Evidence pack</Button>}
      title="Evidence pack"
      description="One signed file with this trace, its records and their proofs, signals and sign-offs. Anyone can verify it without this server."
    >
      <MakePack {...props} />
    </Dialog>
  );
}
