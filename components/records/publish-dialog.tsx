"use client";

import { Globe } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useWatch } from "react-hook-form";
import type { Action, ActionResult } from "@/components/forms/action-result";
import { SelectField, type Choice } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { useAction } from "@/components/forms/use-action";
import { useActionForm } from "@/components/forms/use-action-form";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import {
  PublishInput,
  type Publication,
  type PublicationMode,
  type RecordSummary,
} from "@/lib/records/schemas";

const PUBLICATION_TITLES: Record<PublicationMode, string> = {
  proof: "Proof only",
  redacted: "Redacted",
  full: "Full record",
};

const CONSEQUENCES: Record<PublicationMode, string> = {
  proof:
    "Shows the hash, the receipt and the place in the log. Nothing of the content, the model or the signals.",
  redacted:
    "Shows the ids, model, parameters and times, but not the prompt, input, output or signals. The hashes of the input and output remain, so short content can be guessed from them.",
  full: "Shows everything: the prompt, the input, the output, every sealed signal and the metadata.",
};

interface PublishDialogProps {
  record: Pick<RecordSummary, "published" | "classification">;
  url: string;
  publish: Action<Publication>;
  withdraw: () => Promise<ActionResult<unknown>>;
}

function PublishForm({ record, publish }: PublishDialogProps): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: PublishInput,
    defaultValues: { mode: record.published ?? "proof" },
    action: publish,
    onSuccess: () => router.refresh(),
  });
  const mode: PublicationMode = useWatch({ control: form.fields.control, name: "mode" });
  return (
    <Form form={form} submitLabel={record.published ? "Change what is shown" : "Publish record"}>
      <SelectField
        name="mode"
        label="What to show"
        choices={Object.entries(PUBLICATION_TITLES) as Choice[]}
        hint={CONSEQUENCES[mode]}
      />
      {mode === "full" && record.classification !== "PUBLIC" && (
        <Notice tone="warn">
          This record holds observations that are classified {record.classification.toLowerCase()}.
        </Notice>
      )}
    </Form>
  );
}

function LivePage({ record: { published }, url, withdraw }: PublishDialogProps): ReactNode {
  const router = useRouter();
  const { run, isBusy, error } = useAction(withdraw, () => router.refresh());
  return (
    <div role="status">
      {published && (
        <section className="mt-6 space-y-2 border-t pt-4">
          <div className="flex items-center justify-between gap-3">
            <h3 className="font-semibold">Public now: {PUBLICATION_TITLES[published].toLowerCase()}</h3>
            <Button size="small" variant="danger" isBusy={isBusy} onClick={run}>
              Withdraw
            </Button>
          </div>
          <CodeBlock label="public link" code={url} />
          <p className="text-xs text-muted">
            Withdrawing closes the page. Copies that people have saved stay valid.
          </p>
          {error && <Notice tone="bad">{error}</Notice>}
        </section>
      )}
    </div>
  );
}

export function PublishDialog(props: PublishDialogProps): ReactNode {
  return (
    <Dialog
      trigger={
        <Button variant="primary" icon={Globe}>
          {props.record.published ? "Published" : "Publish"}
        </Button>
      }
      title="Publish this record"
      description="Anyone who knows its hash can then open it and check it, without signing in."
    >
      <PublishForm {...props} />
      <LivePage {...props} />
    </Dialog>
  );
}
