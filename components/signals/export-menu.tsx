"use client";

import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { givenParams, type Params } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import type { ExportFormat, SignalKind } from "@/lib/signals/schemas";
import { download } from "./download";

const FORMATS: [ExportFormat, string][] = [
  ["csv", "CSV"],
  ["jsonl", "JSON Lines"],
  ["parquet", "Parquet"],
];

/** Everything that matches the filter, not only the page that is shown. */
export function ExportMenu({
  project,
  kind,
  filter,
}: {
  project: string;
  kind: SignalKind;
  filter?: Params;
}): ReactNode {
  const address = (format: ExportFormat): string =>
    `/api/v1/signals?${new URLSearchParams(givenParams({ ...filter, cursor: null, project, kind, format }))}`;
  return (
    <Menu trigger={<Button icon={Download}>Export</Button>}>
      {FORMATS.filter(([format]) => format !== "parquet" || kind === "observation").map(([format, title]) => (
        <MenuItem key={format} onSelect={() => download(address(format))}>
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
}
