"use client";

import { Radio } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { RangeChip } from "@/components/data/range-chip";
import { MaskedNotice } from "@/components/governance/reveal";
import { paths } from "@/components/paths";
import { EmptyState } from "@/components/ui/empty-state";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { ExportMenu } from "./export-menu";
import { FilterBar, TextFilter } from "./filters";
import { Measurement, qualityLabel } from "./measurement";
import { observationsQuery, observationView } from "./queries";

export function ObservationList({
  project,
  knownStreams,
}: {
  project: string;
  knownStreams: string[];
}): ReactNode {
  const [{ cursor: _cursor, ...filter }, setView] = useQueryStates(observationView);
  const isFiltered = Object.values(filter).some(Boolean);
  return (
    <>
      <FilterBar end={<ExportMenu project={project} kind="observation" filter={filter} />}>
        <TextFilter
          label="Stream"
          value={filter.stream}
          suggestions={knownStreams}
          onChange={(stream) => setView({ stream, cursor: null })}
        />
        <TextFilter
          label="Subject"
          value={filter.subject}
          onChange={(subject) => setView({ subject, cursor: null })}
        />
        <RangeChip />
      </FilterBar>
      <PagedList
        query={(view) => observationsQuery(project, { ...filter, ...view })}
        empty={
          isFiltered ? (
            <EmptyState icon={Radio} title="No observation matches">
              A stream and a subject must be given in full.
            </EmptyState>
          ) : (
            <EmptyState icon={Radio} title="No observations yet">
              Submit one, import a CSV file, or send UPSS events to <code>POST /api/v1/signals</code>.
            </EmptyState>
          )
        }
      >
        {(events) => (
          <>
            {events.some(({ data }) => data.pii) && <MaskedNotice className="rounded-none" />}
            <Table
              label="Observations"
              rows={events}
              rowKey={({ source, id }) => JSON.stringify([source, id])}
              columns={[
                {
                  title: "Stream",
                  isMain: true,
                  cell: ({ source, id, data }) => (
                    <RowTitle
                      href={paths.signal(project, { kind: "observation", source, id })}
                      title={data.stream_id}
                      subtitle={<Time value={data.timestamp} />}
                    />
                  ),
                },
                {
                  title: "Subject",
                  from: "wide",
                  cell: ({ data }) => <Clipped>{data.subject ?? "–"}</Clipped>,
                },
                { title: "Source", from: "medium", cell: ({ source }) => <Clipped>{source}</Clipped> },
                {
                  title: "Quality",
                  from: "narrow",
                  cell: ({ data }) => <Clipped>{qualityLabel(data.quality)}</Clipped>,
                },
                {
                  title: "Value",
                  isNumeric: true,
                  cell: ({ data }) => <Measurement value={data.value} unit={data.unit} />,
                },
              ]}
            />
          </>
        )}
      </PagedList>
    </>
  );
}
