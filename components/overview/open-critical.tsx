import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { OperationalTable } from "@/components/signals/operational-table";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { Nothing, type PanelProps } from "./figures";
import { rowsLinks } from "./links";

export function OpenCritical({ project, overview }: PanelProps): ReactNode {
  const { inRange, atAnyTime, countedUpTo, latest } = overview.openCritical;
  const { openCritical } = rowsLinks(project);
  const counted = (count: number): string => formatCount(count) + (count === countedUpTo ? "+" : "");
  const links = (
    <span className="flex gap-4">
      <Link href={openCritical(overview)} className="text-link">{`${counted(inRange)} in this range`}</Link>
      {atAnyTime > inRange && (
        <Link href={openCritical()} className="text-link">{`${counted(atAnyTime)} in all`}</Link>
      )}
    </span>
  );
  return (
    <Card title="Open critical signals" actions={links}>
      {latest.length > 0 ? (
        <OperationalTable project={project} signals={latest} />
      ) : (
        <Nothing>None is open in this range.</Nothing>
      )}
    </Card>
  );
}
