import { clsx } from "clsx";
import type { ReactNode } from "react";

export const CARD = "min-w-0 rounded-xl border bg-surface shadow-card";

interface CardProps {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  /** Off for a table or list that runs to the card's edges. */
  padded?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, description, actions, padded, className, children }: CardProps): ReactNode {
  return (
    <section className={clsx(CARD, "break-inside-avoid overflow-hidden", className)}>
      {title && (
        <header className="flex min-h-12 flex-wrap items-center justify-between gap-x-4 gap-y-2 border-b px-4 py-2.5">
          <div className="min-w-0 flex-1 basis-40">
            <h2 className="font-semibold wrap-anywhere">{title}</h2>
            {description && <p className="mt-0.5 text-muted">{description}</p>}
          </div>
          {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
        </header>
      )}
      {padded ? <div className="p-4">{children}</div> : children}
    </section>
  );
}
