import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useFormContext, useWatch } from "react-hook-form";
import { apiQuery } from "@/components/data/api-query";
import { useDebounced } from "@/components/data/use-debounced";
import { SelectField, TextField, type Choice } from "@/components/forms/fields";
import type { UnitAdvice } from "@/lib/streams/schemas";

const COMMON_UNITS = ["1", "%", "ms", "s", "By", "Cel", "[degF]", "kg", "m"];

const CLASSIFICATIONS: Choice[] = [
  ["PUBLIC", "Public"],
  ["INTERNAL", "Internal: every member"],
  ["CONFIDENTIAL", "Confidential: editors and admins"],
  ["RESTRICTED", "Restricted: admins only"],
];

export const STREAM_HINT = "Name it under a domain of yours. A new name starts a new stream.";
export const STREAM_EXAMPLE = "com.example:reply-latency";

export function UnitField({ project }: { project: string }): ReactNode {
  const { setValue, setFocus } = useFormContext();
  const code = useDebounced((useWatch({ name: "unit" }) as string).trim());
  const { queryKey, queryFn } = apiQuery<UnitAdvice>("/api/v1/units", { project, code });
  const { data: advice } = useQuery({
    queryKey,
    queryFn,
    enabled: code !== "" && code !== "1",
    staleTime: Infinity,
  });

  function adopt(unit: string): void {
    setValue("unit", unit);
    setFocus("unit");
  }
  const hint = advice?.warning ? (
    <>
      <span className="text-warn">Unit {advice.warning}</span>
      {advice.items.map((unit) => (
        <button key={unit} type="button" className="ml-2 text-link" onClick={() => adopt(unit)}>
          Use {unit}
        </button>
      ))}
    </>
  ) : advice?.name ? (
    `In UCUM: ${advice.name}.`
  ) : (
    "A UCUM code such as ms, % or Cel; 1 for none."
  );
  return <TextField name="unit" label="Unit" suggestions={COMMON_UNITS} hint={hint} />;
}

export function ClassificationField(): ReactNode {
  return (
    <SelectField
      name="classification"
      label="Classification"
      choices={CLASSIFICATIONS}
      hint="The whole stream takes the highest that it is given."
    />
  );
}
