"use client";

import { FileBadge, SearchX } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { RangeChip } from "@/components/data/range-chip";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { FilterSelect, SearchBox } from "@/components/ui/list-filters";
import { recordListView, recordsQuery } from "./queries";
import { RecordTable } from "./record-table";

export function RecordList({ project, models }: { project: string; models: string[] }): ReactNode {
  const [{ q, model, published, from, to }, setView] = useQueryStates(recordListView);
  const filters = { q, model, published, from, to };
  const filter = (change: Partial<typeof filters>): void => void setView({ ...change, cursor: null });

  const empty = Object.values(filters).some((value) => value !== null) ? (
    <EmptyState
      icon={SearchX}
      title="No record matches"
      action={<Button onClick={() => setView(null)}>Clear the filters</Button>}
    >
      Search reads hashes, ids, models, and the start of each prompt, input and output.
    </EmptyState>
  ) : (
    <EmptyState icon={FileBadge} title="No records yet">
      Certify an execution with the form, or send a sealed record to <code>POST /api/attest</code>.
    </EmptyState>
  );
  return (
    <>
      <div role="search" className="mb-4 flex flex-wrap gap-2">
        <SearchBox
          label="Search records"
          placeholder="Search by text, id or hash"
          value={q}
          onChange={(next) => filter({ q: next })}
        />
        <FilterSelect
          label="Model"
          all="All models"
          choices={models.map((name) => [name, name])}
          value={model}
          onChange={(next) => filter({ model: next })}
        />
        <FilterSelect
          label="Visibility"
          all="Any visibility"
          choices={[
            ["true", "Published"],
            ["false", "Private"],
          ]}
          value={published}
          onChange={(next) => filter({ published: next })}
        />
        <RangeChip />
      </div>
      <PagedList query={(view) => recordsQuery(project, { ...view, ...filters })} empty={empty}>
        {(records) => <RecordTable project={project} records={records} />}
      </PagedList>
    </>
  );
}
