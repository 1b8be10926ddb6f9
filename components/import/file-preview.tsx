import { clsx } from "clsx";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { ImportPreview } from "@/lib/signals/schemas";

type Readings = NonNullable<ImportPreview["readings"]>[number];

const MOST_COLUMNS = 30;
const CELL = "max-w-96 truncate px-4 py-1.5 text-left";

const QUESTIONS: Record<string, string> = {
  decimal: "Decimal mark",
  dateOrder: "Date order",
  timeColumn: "Time column",
  clockColumn: "Time of day column",
  unitColumn: "Column that gives the unit",
  valueColumns: "Value columns",
  sheet: "Sheet",
  encoding: "Encoding",
};

function ReadAs({ readings }: { readings: Readings }): ReactNode {
  const problem = readings.find((reading) => "problem" in reading)?.problem;
  if (problem)
    return (
      <span title={problem} className="text-bad">
        {problem}
      </span>
    );
  const read = readings.filter((reading) => "value" in reading);
  return `${read[0]?.timestamp}: ${read.map(({ value }) => value ?? "missing").join(", ")}`;
}

export function FilePreview({ preview }: { preview: ImportPreview }): ReactNode {
  const { format, header, rows, readings, chosen, problems, warnings = [] } = preview;
  const isChosen = (name: string): boolean =>
    chosen !== undefined && (name === chosen.time || chosen.values.includes(name));
  return (
    <Card title="Preview" description={format}>
      {rows.length > 0 && (
        <div
          role="region"
          aria-label="The first rows"
          tabIndex={0}
          className="overflow-x-auto -outline-offset-2"
        >
          <table className="w-full text-xs whitespace-nowrap tabular-nums">
            <thead className="bg-canvas/60 text-muted">
              <tr>
                {header.slice(0, MOST_COLUMNS).map((name, position) => (
                  <th
                    key={position}
                    scope="col"
                    className={clsx(CELL, "font-medium", isChosen(name) && "text-accent")}
                  >
                    {name || "–"}
                  </th>
                ))}
                {readings && (
                  <th scope="col" className={clsx(CELL, "border-l font-medium")}>
                    Read as
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {rows.map((cells, row) => (
                <tr key={row} className="border-t">
                  {header.slice(0, MOST_COLUMNS).map((_name, position) => (
                    <td key={position} className={CELL}>
                      {cells[position]}
                    </td>
                  ))}
                  {readings && (
                    <td className={clsx(CELL, "border-l font-medium")}>
                      <ReadAs readings={readings[row] ?? []} />
                    </td>
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div aria-live="polite">
        {problems.map(({ field, reason }) => (
          <Notice key={field} tone="warn" className="m-4">
            {field === "valueColumn"
              ? "Tick the columns that hold the values, below."
              : `${QUESTIONS[field] ?? field} ${reason}`}
          </Notice>
        ))}
        {warnings.map(({ field, reason }) => (
          <Notice key={field} tone="warn" className="m-4">
            The column “{field}” {reason}.
          </Notice>
        ))}
      </div>
    </Card>
  );
}
