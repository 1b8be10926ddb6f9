"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import type { Action } from "./action-result";
import { useAction } from "./use-action";

/** Asks a second time, because what is revoked cannot be brought back. */
export function RevokeButton({ id, action }: { id: string; action: Action<unknown> }): ReactNode {
  const router = useRouter();
  const [isArmed, setArmed] = useState(false);
  const { run, isBusy, error } = useAction(
    () => action({ id }),
    () => router.refresh(),
  );
  return (
    <>
      <Button
        size="small"
        variant={isArmed ? "danger" : "secondary"}
        isBusy={isBusy}
        onClick={({ detail }) => (!isArmed ? setArmed(true) : detail < 2 && run())}
        onBlur={() => setArmed(false)}
      >
        {isArmed ? "Confirm" : "Revoke"}
      </Button>
      {error && (
        <p role="alert" className="mt-1 w-40 text-xs whitespace-normal text-bad">
          {error}
        </p>
      )}
    </>
  );
}
