import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { TraceTable } from "@/components/traces/trace-table";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { SearchInput } from "@/components/ui/search-input";
import type { TraceSummary } from "@/lib/traces/schemas";

interface TracePickerProps {
  project: string;
  baseId: string;
  /** What was searched for, if anything. */
  text: string;
  candidates: TraceSummary[];
}

export function TracePicker({ project, baseId, text, candidates }: TracePickerProps): ReactNode {
  return (
    <>
      <form className="mb-4 flex gap-2">
        <SearchInput
          name="text"
          defaultValue={text}
          maxLength={200}
          aria-label="Search traces"
          placeholder="Search spans, services, paths or an id"
          className="h-9 max-w-md grow"
        />
        <Button type="submit">Search</Button>
      </form>
      <Card>
        {candidates.length > 0 ? (
          <TraceTable
            project={project}
            traces={candidates}
            hrefOf={(traceId) => paths.compareTraces(project, baseId, traceId)}
          />
        ) : (
          <EmptyState icon={SearchX} title="No other trace">
            {text ? "None matches this search." : "This is the project's only trace."}
          </EmptyState>
        )}
      </Card>
    </>
  );
}
