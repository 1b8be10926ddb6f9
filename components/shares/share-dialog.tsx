"use client";

import { ExternalLink, Share2 } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { countOf } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { CheckboxField, SelectField, type Choice } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { RevokeButton } from "@/components/forms/revoke-button";
import { useActionForm } from "@/components/forms/use-action-form";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { ShownOnce } from "@/components/ui/shown-once";
import { Time } from "@/components/ui/time";
import { DAY_SECONDS, ShareForm, type CreatedShare, type ShareSummary } from "@/lib/shares/schemas";

const LIFETIMES: Choice[] = [
  ["3600", "1 hour"],
  ...[1, 7, 30, 90].map((days): Choice => [String(days * DAY_SECONDS), countOf(days, "day")]),
];

interface ShareDialogProps {
  project: string;
  traceId: string;
  shares: ShareSummary[];
  create: Action<CreatedShare>;
  revoke: Action<unknown>;
}

/** In another tab, so that the form stays as it is. */
function PreviewLink({ project, traceId }: Pick<ShareDialogProps, "project" | "traceId">): ReactNode {
  const redact = useWatch({ name: "redact" }) === true;
  return (
    <a
      href={paths.previewShare(project, traceId, redact)}
      target="_blank"
      className="text-link inline-flex items-center gap-1.5"
    >
      Preview what they will see
      <ExternalLink aria-hidden className="size-3.5" />
    </a>
  );
}

function NewShare({ project, traceId, create }: ShareDialogProps): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: ShareForm,
    defaultValues: { traceId, expiresInSeconds: String(7 * DAY_SECONDS), redact: true },
    action: create,
    onSuccess: () => router.refresh(),
  });
  if (form.result) return <ShownOnce label="share link" secret={form.result.url} />;
  return (
    <Form form={form} submitLabel="Create link">
      <SelectField name="expiresInSeconds" label="Expires after" choices={LIFETIMES} />
      <CheckboxField
        name="redact"
        label="Hide content"
        hint="Shows timings, models, token counts, and names without their ids or quoted text. Prompts, outputs, messages and other attributes stay on the server."
      />
      <PreviewLink project={project} traceId={traceId} />
    </Form>
  );
}

function LiveLinks({ shares, revoke }: ShareDialogProps): ReactNode {
  if (shares.length === 0) return null;
  return (
    <section className="mt-6 border-t pt-4">
      <h3 className="font-semibold">Live links</h3>
      <ul className="mt-2 space-y-3">
        {shares.map(({ id, redact, viewCount, expiresAt }) => (
          <li key={id} className="flex items-center justify-between gap-3">
            <div>
              <Badge tone={redact ? "neutral" : "warn"}>
                {redact ? "Content hidden" : "Everything shown"}
              </Badge>
              <p className="mt-1 text-xs text-muted">
                {countOf(viewCount, "view")} · until <Time value={expiresAt} />
              </p>
            </div>
            <div className="text-right">
              <RevokeButton id={id} action={revoke} />
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function ShareDialog(props: ShareDialogProps): ReactNode {
  return (
    <Dialog
      trigger={
        <Button variant="primary" icon={Share2}>
          Share
        </Button>
      }
      title="Share this trace"
      description="Anyone with the link can open this one trace without signing in."
    >
      <NewShare {...props} />
      <LiveLinks {...props} />
    </Dialog>
  );
}
