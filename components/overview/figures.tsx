import type { Route } from "next";
import type { ReactNode } from "react";
import { Swatch } from "@/components/charts/legend";
import { formatCount } from "@/components/format";
import { Link } from "@/components/ui/link";
import type { Overview } from "@/lib/overview/schemas";

export interface PanelProps {
  project: string;
  overview: Overview;
}

const rounded = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** An estimate shows no more digits than it can stand behind. */
export function formatTally(count: number, oneIn: number): string {
  return oneIn === 1 ? formatCount(count) : `≈ ${rounded.format(count)}`;
}

interface FigureLinkProps {
  href: Route;
  label: string;
  /** Of its mark in the chart below. */
  colour?: string;
  children: ReactNode;
}

export function FigureLink({ href, label, colour, children }: FigureLinkProps): ReactNode {
  return (
    <Link href={href} className="rounded-lg px-2.5 py-1.5 transition-colors hover:bg-sunken">
      <span className="flex items-center gap-1.5 text-xs text-muted">
        {colour && <Swatch colour={colour} />}
        {label}
      </span>{" "}
      <span className="block text-lg font-semibold tracking-tight whitespace-nowrap tabular-nums">
        {children}
      </span>
    </Link>
  );
}

export function FigureRow({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap gap-x-3 px-1.5 pt-2">{children}</div>;
}

export function Nothing({ children }: { children: ReactNode }): ReactNode {
  return <p className="px-4 py-10 text-center text-muted">{children}</p>;
}
