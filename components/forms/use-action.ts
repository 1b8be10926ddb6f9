import { useState, useTransition } from "react";
import { settle, type ActionResult } from "./action-result";

/** For an action that is one button, with nothing to type. */
export function useAction<Data>(
  action: () => Promise<ActionResult<Data>>,
  onSuccess: (data: Data) => void,
): { run: () => void; isBusy: boolean; error: string | undefined } {
  const [isBusy, startTransition] = useTransition();
  const [error, setError] = useState<string>();
  const run = (): void => {
    if (isBusy) return;
    startTransition(async () => {
      const outcome = await settle(action());
      setError(outcome.success ? undefined : Object.values(outcome.errors).join(" "));
      if (outcome.success) startTransition(() => onSuccess(outcome.data));
    });
  };
  return { run, isBusy, error };
}
