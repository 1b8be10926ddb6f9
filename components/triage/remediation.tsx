"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { asWords, countOf, formatDuration, formatValue } from "@/components/format";
import { newDraftId } from "@/components/forms/draft-id";
import { TextAreaField, TextField } from "@/components/forms/fields";
import { Form } from "@/components/forms/form";
import { thisSecond, TimeField } from "@/components/forms/time-field";
import { useActionForm } from "@/components/forms/use-action-form";
import { StatusBadge } from "@/components/signals/badges";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { Facts } from "@/components/ui/facts";
import { Time } from "@/components/ui/time";
import type { Remediation, RootCause } from "@/lib/formats/signal-spec/documents";
import { REMEDIATION_STEPS } from "@/lib/formats/signal-spec/lifecycles";
import { NewRemediation, RemediationStep, type RateComparison } from "@/lib/triage/schemas";
import { ActionButton } from "./action-button";
import { useRefreshAll, type TriageActions } from "./actions";
import { OutsideLink } from "./outside-link";

function RemediationForm({ cause, actions }: { cause: RootCause; actions: TriageActions }): ReactNode {
  const form = useActionForm({
    schema: NewRemediation,
    defaultValues: {
      id: `rem-${newDraftId()}`,
      rootCauseId: cause.id,
      title: "",
      ownerTeam: cause.owner_team ?? "",
      description: "",
      url: "",
    },
    action: actions.createRemediation,
    onSuccess: useRefreshAll(),
  });
  return (
    <Form form={form} submitLabel="Propose">
      <TextField name="title" label="Title" />
      <TextField name="ownerTeam" label="Owning team" />
      <TextField name="url" label="Link" hint="To the change or the ticket." optional />
      <TextAreaField name="description" label="Description" rows={2} optional />
    </Form>
  );
}

export function NewRemediationDialog(props: { cause: RootCause; actions: TriageActions }): ReactNode {
  return (
    <Dialog
      title="Link a remediation"
      description="It starts as a proposal."
      trigger={
        <Button size="small" icon={Plus}>
          Link a remediation
        </Button>
      }
    >
      <RemediationForm {...props} />
    </Dialog>
  );
}

function DeployForm({ id, actions }: { id: string; actions: TriageActions }): ReactNode {
  const form = useActionForm({
    schema: RemediationStep,
    defaultValues: { id, status: "deployed", at: thisSecond() },
    action: actions.advanceRemediation,
    onSuccess: useRefreshAll(),
  });
  return (
    <Form form={form} submitLabel="Save">
      <TimeField name="at" label="Deployed" />
    </Form>
  );
}

function Steps({
  remediation: { id, status },
  actions,
}: {
  remediation: Remediation;
  actions: TriageActions;
}): ReactNode {
  const refresh = useRefreshAll();
  return REMEDIATION_STEPS[status].map((next) =>
    next === "deployed" ? (
      <Dialog
        key={next}
        title="Mark as deployed"
        description="Signals are counted before and after this time."
        trigger={<Button size="small">Mark as deployed</Button>}
      >
        <DeployForm id={id} actions={actions} />
      </Dialog>
    ) : (
      <ActionButton
        key={next}
        action={() => actions.advanceRemediation({ id, status: next })}
        onSuccess={refresh}
      >
        Mark as {asWords(next).toLowerCase()}
      </ActionButton>
    ),
  );
}

function describeRate({ count, perDay }: RateComparison["before"], ms: number): ReactNode {
  return (
    <>
      <span className="font-semibold">{formatValue(Number(perDay.toPrecision(3)))} a day</span>{" "}
      <span className="text-muted">
        ({countOf(count, "signal")} in {formatDuration(ms)})
      </span>
    </>
  );
}

function describeChange({ reductionPercent, afterMs, windowMs }: RateComparison): string {
  if (reductionPercent === null) return "There were no signals before it to compare with.";
  const change =
    reductionPercent === 0
      ? "No change"
      : `${Math.abs(reductionPercent)}% ${reductionPercent > 0 ? "fewer" : "more"}`;
  return afterMs < windowMs ? `${change} so far` : change;
}

interface RemediationCardProps {
  remediation: Remediation;
  rates: RateComparison | null;
  actions: TriageActions | undefined;
}

export function RemediationCard({ remediation, rates, actions }: RemediationCardProps): ReactNode {
  const { title, description, status, owner_team, deployed_at, external_links = [], efficacy } = remediation;
  const urls = external_links.flatMap(({ url }) => url ?? []);
  return (
    <Card
      title={
        <>
          {title} <StatusBadge status={status} />
        </>
      }
      actions={actions && <Steps remediation={remediation} actions={actions} />}
      padded
    >
      {description && <p className="mb-3 whitespace-pre-wrap wrap-anywhere">{description}</p>}
      <Facts
        facts={[
          ["Team", owner_team],
          [
            "Links",
            urls.length > 0 &&
              urls.map((url, index) => (
                <p key={index}>
                  <OutsideLink url={url} />
                </p>
              )),
          ],
          ["Deployed", deployed_at && <Time value={deployed_at} />],
          ["Before", rates && describeRate(rates.before, rates.windowMs)],
          ["After", rates && describeRate(rates.after, rates.afterMs)],
          ["Change", rates && describeChange(rates)],
          [
            "Reported",
            efficacy && `${efficacy.signal_reduction}% fewer, with confidence ${efficacy.confidence_level}`,
          ],
        ]}
      />
    </Card>
  );
}
