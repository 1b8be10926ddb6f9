"use client";

import { clsx } from "clsx";
import { useState, type ReactNode } from "react";
import { useWatch, useFormContext } from "react-hook-form";
import { useZoneName } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import { CONTROL, Field, type Control, type FieldProps } from "./field";

/** The present, to the second, which is as fine as the field goes. */
export function thisSecond(): string {
  return new Date().toISOString().replace(/\.\d+Z$/, "Z");
}

function toWallClock(instant: string): string {
  const time = new Date(instant);
  if (Number.isNaN(time.getTime())) return "";
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function toInstant(wallClock: string): string {
  const time = new Date(wallClock);
  // `Date` moves a time that a clock change skips. Left as typed, it is refused instead.
  if (Number.isNaN(time.getTime())) return wallClock;
  const instant = time.toISOString().replace(".000Z", "Z");
  return toWallClock(instant).startsWith(wallClock) ? instant : wallClock.replace("T", " ");
}

function TimeInput({ value, onChange, ...control }: Control): ReactNode {
  const isHydrated = useHydrated();
  // What was typed is kept as typed: a year that is half written does not survive conversion.
  const [typed, setTyped] = useState({ wallClock: "", instant: "" });
  const shown = typed.instant === value ? typed.wallClock : toWallClock(value as string);
  return (
    <input
      {...control}
      type="datetime-local"
      step={1}
      max="9999-12-31T23:59:59"
      value={isHydrated ? shown : ""}
      onChange={({ target: { value: wallClock } }) => {
        setTyped({ wallClock, instant: toInstant(wallClock) });
        onChange(toInstant(wallClock));
      }}
      className={clsx(CONTROL, "h-9")}
    />
  );
}

const CLOCK_CHANGES_MS = [-3_600_000, -1_800_000, 1_800_000, 3_600_000];

/** The other moment that the clock shows in the same way, when it is put back. */
function twinOf(instant: string): string | undefined {
  if (!instant.endsWith("Z")) return undefined;
  return CLOCK_CHANGES_MS.map((shift) =>
    new Date(Date.parse(instant) + shift).toISOString().replace(".000Z", "Z"),
  ).find((other) => toWallClock(other) === toWallClock(instant));
}

/** Typed in the reader's zone; its value is in UTC. */
export function TimeField(field: FieldProps): ReactNode {
  const zone = useZoneName();
  const { setValue } = useFormContext();
  const value = useWatch({ name: field.name }) as string;
  const twin = useHydrated() ? twinOf(value) : undefined;
  const hint = twin ? (
    <>
      Clocks in {zone} show this time twice. This is the {value < twin ? "first" : "second"}.{" "}
      <button type="button" className="text-link" onClick={() => setValue(field.name, twin)}>
        Use the other
      </button>
    </>
  ) : (
    `In ${zone}.`
  );
  const isSkipped = value.includes(" ");
  return (
    <Field
      hint={hint}
      betterReason={isSkipped ? `does not exist in ${zone}: clocks go forward past it` : undefined}
      {...field}
    >
      {(control) => <TimeInput {...control} />}
    </Field>
  );
}
