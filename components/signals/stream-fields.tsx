import type { ReactNode } from "react";
import { SelectField, TextField, type Choice } from "@/components/forms/fields";

const COMMON_UNITS = ["1", "%", "ms", "s", "By", "Cel", "[degF]", "kg", "m"];

const CLASSIFICATIONS: Choice[] = [
  ["PUBLIC", "Public"],
  ["INTERNAL", "Internal: every member"],
  ["CONFIDENTIAL", "Confidential: editors and admins"],
  ["RESTRICTED", "Restricted: admins only"],
];

export const STREAM_HINT = "Name it under a domain of yours. A new name starts a new stream.";
export const STREAM_EXAMPLE = "com.example:reply-latency";

export function UnitField(): ReactNode {
  return (
    <TextField
      name="unit"
      label="Unit"
      suggestions={COMMON_UNITS}
      hint="A UCUM code such as ms, % or Cel; 1 for none."
    />
  );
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
