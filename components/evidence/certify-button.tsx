"use client";

import { ShieldCheck } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { ActionResult } from "@/components/forms/action-result";
import { useAction } from "@/components/forms/use-action";
import { Button } from "@/components/ui/button";
import { useHydrated } from "@/components/ui/use-hydrated";

export function CertifyButton({ certify }: { certify: () => Promise<ActionResult<unknown>> }): ReactNode {
  const router = useRouter();
  const { run, isBusy, error } = useAction(certify, () => router.refresh());
  return (
    <>
      {error && (
        <p role="alert" className="max-w-md text-bad">
          {error}
        </p>
      )}
      <Button variant="primary" icon={ShieldCheck} isBusy={isBusy} disabled={!useHydrated()} onClick={run}>
        Certify
      </Button>
    </>
  );
}
