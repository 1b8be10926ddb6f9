"use client";

import { FlaskConical } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { ActionResult } from "@/components/forms/action-result";
import { useAction } from "@/components/forms/use-action";
import { paths } from "@/components/paths";
import { Button } from "@/components/ui/button";

export function SampleOffer({
  action,
}: {
  action: () => Promise<ActionResult<{ slug: string }>>;
}): ReactNode {
  const router = useRouter();
  const { run, isBusy, error } = useAction(action, ({ slug }) => router.push(paths.project(slug)));
  return (
    <section className="mb-4 flex flex-wrap items-center gap-4 rounded-xl border border-accent/20 bg-accent-soft p-5">
      <div className="flex-1 basis-72">
        <h2 className="text-base font-semibold">Look around first</h2>
        <p className="mt-1 text-muted">
          Load two days in the life of a support assistant, outage included. It goes into a project of its
          own.
        </p>
        <p role="alert" className="font-medium text-bad">
          {error}
        </p>
      </div>
      <Button variant="primary" icon={FlaskConical} isBusy={isBusy} onClick={run}>
        Load sample data
      </Button>
    </section>
  );
}
