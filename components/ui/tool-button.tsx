import { clsx } from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "./button";

type ToolButtonProps = ComponentProps<typeof Button> & {
  label: string;
  /** The key that does the same. */
  shortcut?: string;
  /** Given for a switch. */
  isOn?: boolean;
};

/** A small button of a toolbar. Without children it is an icon, named on hover. */
export function ToolButton({ label, shortcut, isOn, className, ...button }: ToolButtonProps): ReactNode {
  return (
    <Button
      variant="quiet"
      size="small"
      aria-label={label}
      aria-pressed={isOn}
      title={shortcut ? `${label} (${shortcut})` : label}
      className={clsx("aria-pressed:bg-accent-soft aria-pressed:text-accent", className)}
      {...button}
    />
  );
}
