import { clsx } from "clsx";
import type { Route } from "next";
import type { ReactNode } from "react";
import { Link } from "./link";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** Takes the width that the others leave, and cuts its text short to fit. */
  isMain?: boolean;
  isNumeric?: boolean;
  /** Left out where the table itself, not the screen, is narrower than this. */
  from?: keyof typeof SHOWN_FROM;
}

const SHOWN_FROM = { narrow: "@max-lg:hidden", medium: "@max-2xl:hidden", wide: "@max-4xl:hidden" };

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row, index: number) => string;
}

export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  const layout = ({ isMain, isNumeric, from }: Column<Row>): string =>
    clsx(
      "px-3 @lg:px-4 first:pl-4 last:pr-4",
      isMain ? "w-full max-w-0" : "whitespace-nowrap",
      isNumeric ? "text-right tabular-nums" : "text-left",
      from && SHOWN_FROM[from],
    );
  return (
    <div className="@container">
      <table aria-label={label} className="w-full">
        <thead>
          <tr className="bg-canvas/60 text-xs text-muted">
            {columns.map((column) => (
              <th key={column.title} scope="col" className={clsx("py-2 font-medium", layout(column))}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={rowKey(row, index)} className="relative border-t has-[a:hover]:bg-sunken/60">
              {columns.map((column) => (
                <td key={column.title} className={clsx("py-2.5", layout(column))}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A narrow table would cut off what tells its rows apart, so there a title may take two lines. */
const TITLE = "block truncate font-medium wrap-anywhere @max-lg:line-clamp-2 @max-lg:whitespace-normal";

/** The main cell of a row. With `href`, the whole row is its link. */
export function RowTitle({
  href,
  title,
  subtitle,
}: {
  href?: Route;
  title: string;
  subtitle?: ReactNode;
}): ReactNode {
  return (
    <>
      {href ? (
        <Link href={href} title={title} className={clsx(TITLE, "after:absolute after:inset-0")}>
          {title}
        </Link>
      ) : (
        <div title={title} className={TITLE}>
          {title}
        </div>
      )}
      {subtitle && <div className="truncate text-xs text-muted">{subtitle}</div>}
    </>
  );
}

/** In the main cell, stands in for the columns that a narrow table leaves out. */
export function WhenNarrow({ children }: { children: ReactNode }): ReactNode {
  return <div className="text-xs text-muted @lg:hidden">{children}</div>;
}

/** Free text in a column other than the main one. */
export function Clipped({ children }: { children: ReactNode }): ReactNode {
  return <div className="max-w-48 truncate text-muted @5xl:max-w-64">{children}</div>;
}
