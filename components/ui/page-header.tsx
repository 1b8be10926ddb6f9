import { ChevronLeft } from "lucide-react";
import type { Route } from "next";
import type { ReactNode } from "react";
import { Link } from "./link";

interface PageHeaderProps {
  title: string;
  parent?: { title: string; href: Route };
  badges?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, parent, badges, description, actions }: PageHeaderProps): ReactNode {
  return (
    <header className="mb-6 flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
      <div className="min-w-0 flex-1 basis-72">
        {parent && (
          <Link
            href={parent.href}
            className="mb-1.5 -ml-1 inline-flex items-center text-muted hover:text-ink"
          >
            <ChevronLeft aria-hidden className="size-4" />
            {parent.title}
          </Link>
        )}
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <h1 className="line-clamp-3 text-xl font-semibold tracking-tight wrap-anywhere sm:text-2xl">
            {title}
          </h1>
          {badges}
        </div>
        {description && <div className="mt-1 text-muted">{description}</div>}
      </div>
      {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
    </header>
  );
}
