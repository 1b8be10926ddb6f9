import { clsx } from "clsx";
import type { ReactNode } from "react";
import { CARD } from "./card";

/** A page that is one small task, such as signing in. */
export function Panel({
  title,
  description,
  children,
}: {
  title: string;
  description: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={clsx(CARD, "mx-auto max-w-md p-6 sm:mt-10 sm:p-8")}>
      <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
      <p className="mt-1.5 mb-6 text-muted">{description}</p>
      {children}
    </div>
  );
}
