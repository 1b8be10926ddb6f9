import { zodResolver } from "@hookform/resolvers/zod";
import { useRef, useState, type SyntheticEvent } from "react";
import {
  get,
  useForm,
  type DefaultValues,
  type FieldValues,
  type Path,
  type UseFormReturn,
} from "react-hook-form";
import type { z } from "zod";
import { describeProblem, plainReasons } from "@/lib/formats/problems";
import { settle, type Action } from "./action-result";

interface Options<Values extends FieldValues, Data> {
  /** The same schema that the operation parses with. */
  schema: z.ZodType<unknown, Values>;
  defaultValues: DefaultValues<NoInfer<Values>>;
  /** Gets the values as typed, not as the schema converts them. */
  action: Action<Data, NoInfer<Values>>;
  onSuccess?: (data: Data) => void;
  /** The values to start again from after a success. */
  next?: (sent: NoInfer<Values>) => NoInfer<Values>;
  /** Success leads to another page: stay busy until it is there, so that nothing is sent twice. */
  leavesPage?: boolean;
}

export interface ActionForm<Values extends FieldValues, Data = unknown> {
  fields: UseFormReturn<Values>;
  submit: (event: SyntheticEvent) => Promise<void>;
  isBusy: boolean;
  /** A refusal that belongs to no one field. */
  error: string | undefined;
  /** What the last submission gave, if it succeeded. */
  result: Data | undefined;
}

export function useActionForm<Values extends FieldValues, Data>(
  options: Options<Values, Data>,
): ActionForm<Values, Data> {
  const { schema, defaultValues, action, onSuccess, next, leavesPage } = options;
  const fields = useForm<Values>({
    resolver: zodResolver(schema, { error: plainReasons }, { raw: true }),
    defaultValues,
    // `Form` moves the focus, in the order of the page and for the server's errors too.
    shouldFocusError: false,
  });
  const [status, setStatus] = useState<{ isBusy: boolean; error?: string; result?: Data }>({ isBusy: false });
  // State would be read too late by the second click of a double click.
  const isLocked = useRef(false);

  function showErrors(errors: Record<string, string>): void {
    const unplaced = Object.entries(errors).filter(([path, message]) => {
      const isField = path !== "" && get(fields.getValues(), path) !== undefined;
      if (isField) fields.setError(path as Path<Values>, { message });
      return !isField;
    });
    setStatus({
      isBusy: false,
      error: unplaced.map(([field, reason]) => describeProblem({ field, reason })).join(" "),
    });
  }

  /** Gives the values that were accepted, if any were. */
  async function validateAndSend(): Promise<Values | undefined> {
    let accepted: Values | undefined;
    setStatus({ isBusy: true });
    await fields.handleSubmit(
      async (values) => {
        const outcome = await settle(action(values));
        if (!outcome.success) return showErrors(outcome.errors);
        accepted = values;
        setStatus({ isBusy: leavesPage ?? false, result: outcome.data });
        onSuccess?.(outcome.data);
      },
      () => setStatus({ isBusy: false }),
    )();
    return accepted;
  }

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    if (isLocked.current) return;
    isLocked.current = true;
    const accepted = await validateAndSend();
    if (accepted && next) fields.reset(next(accepted));
    isLocked.current = accepted !== undefined && leavesPage === true;
  }

  return { fields, submit, isBusy: status.isBusy, error: status.error || undefined, result: status.result };
}
