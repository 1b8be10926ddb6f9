import type { ReactNode } from "react";
import { TextField } from "@/components/forms/fields";
import { PASSWORD_LENGTH } from "@/lib/access/schemas";

export function NewPasswordField({ label = "Password" }: { label?: string }): ReactNode {
  return (
    <TextField
      name="password"
      label={label}
      type="password"
      autoComplete="new-password"
      hint={`At least ${PASSWORD_LENGTH.min} characters.`}
    />
  );
}
