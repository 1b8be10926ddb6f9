import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** It is all that the page shows, so its title is the page's. */
  isPage?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function EmptyState({ icon: Icon, title, isPage, action, children }: EmptyStateProps): ReactNode {
  const Heading = isPage ? "h1" : "h2";
  return (
    <div className="flex flex-col items-center px-5 py-14 text-center">
      <span className="mb-4 rounded-xl border bg-sunken p-3 text-muted">
        <Icon aria-hidden className="size-5" />
      </span>
      <Heading className="text-base font-semibold">{title}</Heading>
      <p className="mt-1 max-w-md text-muted">{children}</p>
      {action && <div className="mt-5 max-w-full">{action}</div>}
    </div>
  );
}
