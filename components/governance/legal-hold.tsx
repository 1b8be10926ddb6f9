"use client";

import { Scale } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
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
import { HoldInput, type Retention } from "@/lib/governance/schemas";

interface LegalHoldProps {
  hold: Retention["hold"];
  place: Action<unknown>;
  lift: () => Promise<ActionResult<unknown>>;
}

function PlaceHold({ place }: LegalHoldProps): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    schema: HoldInput,
    defaultValues: { reason: "" },
    action: place,
    onSuccess: () => router.refresh(),
    leavesPage: true,
  });
  return (
    <Form form={form} submitLabel="Place the hold">
      <TextField name="reason" label="Reason" placeholder="Case or ticket number" />
    </Form>
  );
}

function LiftHold({ lift }: LegalHoldProps): ReactNode {
  const router = useRouter();
  const { run, isBusy, error } = useAction(lift, () => router.refresh());
  return (
    <>
      <div role="alert">
        {error && (
          <Notice tone="bad" className="mb-4">
            {error}
          </Notice>
        )}
      </div>
      <Button variant="danger" isBusy={isBusy} onClick={run}>
        Lift the hold
      </Button>
    </>
  );
}

export function LegalHold(props: LegalHoldProps): ReactNode {
  const { hold } = props;
  const dialog = hold ? (
    <Dialog
      key="lift"
      trigger={<Button>Lift</Button>}
      title="Lift the legal hold"
      description="Whatever has expired meanwhile is removed within minutes."
    >
      <LiftHold {...props} />
    </Dialog>
  ) : (
    <Dialog
      key="place"
      trigger={<Button icon={Scale}>Place a hold</Button>}
      title="Place a legal hold"
      description="It covers the whole project until an admin lifts it."
    >
      <PlaceHold {...props} />
    </Dialog>
  );
  return (
    <Card title="Legal hold" description="Stops all retention and erasure." actions={dialog} padded>
      {hold ? (
        <Notice
          tone="warn"
          title={
            <>
              On hold since <Time value={hold.since} />
            </>
          }
        >
          {hold.reason}
        </Notice>
      ) : (
        <p className="text-muted">This project is not on hold.</p>
      )}
    </Card>
  );
}
