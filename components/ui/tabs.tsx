import type { Route } from "next";
import type { ReactNode } from "react";
import { Link } from "./link";

/** Each tab is a URL, so a view can be bookmarked. */
export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { title: string; href: Route; isCurrent: boolean }[];
}): ReactNode {
  return (
    <nav aria-label={label} className="mb-4 flex gap-5 border-b">
      {tabs.map(({ title, href, isCurrent }) => (
        <Link
          key={title}
          href={href}
          aria-current={isCurrent ? "page" : undefined}
          className="-mb-px border-b-2 border-transparent pb-2 font-medium text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
        >
          {title}
        </Link>
      ))}
    </nav>
  );
}
