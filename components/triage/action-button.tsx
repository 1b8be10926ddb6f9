"use client";

import type { ReactNode } from "react";
import type { ActionResult } from "@/components/forms/action-result";
import { useAction } from "@/components/forms/use-action";
import { Button } from "@/components/ui/button";

interface ActionButtonProps<Data> {
  action: () => Promise<ActionResult<Data>>;
  onSuccess: (data: Data) => void;
  children: ReactNode;
}

export function ActionButton<Data>({ action, onSuccess, children }: ActionButtonProps<Data>): ReactNode {
  const { run, isBusy, error } = useAction(action, onSuccess);
  return (
    <>
      {/* The second click of a double click could land on the button for the step after. */}
      <Button size="small" isBusy={isBusy} onClick={({ detail }) => detail < 2 && run()}>
        {children}
      </Button>
      {error && (
        <p role="alert" className="text-xs text-bad">
          {error}
        </p>
      )}
    </>
  );
}
