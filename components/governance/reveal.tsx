"use client";

import { Eye } from "lucide-react";
import { createContext, use, useEffect, type ReactNode } from "react";
import type { Action, ActionResult } from "@/components/forms/action-result";
import { TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useAction } from "@/components/forms/use-action";
import { useActionForm } from "@/components/forms/use-action-form";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Time } from "@/components/ui/time";
import { REVEAL_MINUTES, RevealInput } from "@/lib/governance/schemas";

interface Reveal {
  /** Set while personal data is revealed. */
  until: string | undefined;
  start: Action<void>;
  end: () => Promise<ActionResult<void>>;
}

/** Undefined for whoever may not reveal. */
const RevealContext = createContext<Reveal | undefined>(undefined);

/** A full load, so that nothing read before the change stays in the browser's memory. */
const reload = (): void => window.location.reload();

function RevealedBanner({ until, end }: Reveal & { until: string }): ReactNode {
  const { run, isBusy, error } = useAction(end, reload);
  useEffect(() => {
    // A clock that runs ahead of the server's must not reload the page without pause.
    const timer = setTimeout(reload, Math.max(Date.parse(until) - Date.now(), 30_000));
    return () => clearTimeout(timer);
  }, [until]);
  return (
    <Notice tone="warn" className="mb-5">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <span>
          Personal data is revealed to you until <Time value={until} />. {error}
        </span>
        <Button size="small" className="-my-1" isBusy={isBusy} onClick={run}>
          Mask it again
        </Button>
      </div>
    </Notice>
  );
}

export function RevealProvider({
  reveal,
  children,
}: {
  reveal: Reveal | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <RevealContext value={reveal}>
      {reveal?.until && <RevealedBanner {...reveal} until={reveal.until} />}
      {children}
    </RevealContext>
  );
}

function RevealForm({ start }: Reveal): ReactNode {
  const form = useActionForm({
    schema: RevealInput,
    defaultValues: { reason: "" },
    action: start,
    onSuccess: reload,
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel={`Reveal for ${REVEAL_MINUTES} minutes`}>
      <TextField name="reason" label="Reason" hint="It stays in the audit trail." />
    </Form>
  );
}

function RevealButton(look: { size?: "small"; className?: string }): ReactNode {
  const reveal = use(RevealContext);
  if (!reveal || reveal.until) return null;
  return (
    <Dialog
      trigger={
        <Button {...look} icon={Eye}>
          Reveal
        </Button>
      }
      title="Reveal personal data"
      description="To you alone, on every page of this project and in its exports."
    >
      <RevealForm {...reveal} />
    </Dialog>
  );
}

/** Goes above whatever holds personal data, and says nothing while that is revealed. */
export function MaskedNotice({
  className,
  children,
}: {
  className?: string;
  children?: ReactNode;
}): ReactNode {
  if (use(RevealContext)?.until) return null;
  return (
    <Notice tone="neutral" className={className}>
      <div className="flex flex-wrap items-center justify-between gap-2">
        <span className="flex-1 basis-56">Personal data is masked until an admin reveals it. {children}</span>
        <RevealButton size="small" className="sm:-my-1" />
      </div>
    </Notice>
  );
}

export function PersonalDataCard(): ReactNode {
  return (
    <Card title="Personal data" actions={<RevealButton />} padded>
      <p className="text-muted">
        The subject, context text, entity references and tags of an observation marked <code>pii: true</code>{" "}
        are masked for everyone, admins too. Each reveal is in the audit trail.
      </p>
    </Card>
  );
}
