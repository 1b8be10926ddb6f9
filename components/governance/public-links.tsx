"use client";

import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { formatCount } from "@/components/format";
import type { Action } from "@/components/forms/action-result";
import { RevokeButton } from "@/components/forms/revoke-button";
import { paths } from "@/components/paths";
import { EmptyState } from "@/components/ui/empty-state";
import { RowTitle, Table, WhenNarrow } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { PublicLink } from "@/lib/governance/schemas";
import { publicLinksQuery } from "./queries";

const SHOWN = { proof: "proof only", redacted: "redacted", full: "with all its content" };

interface PublicLinksProps {
  project: string;
  revoke: Record<PublicLink["kind"], Action<unknown>>;
}

export function PublicLinks({ project, revoke }: PublicLinksProps): ReactNode {
  return (
    <PagedList
      query={(view) => publicLinksQuery(project, view)}
      empty={
        <EmptyState icon={Lock} title="Nothing is public">
          Share links and published records are listed here for as long as they open without sign-in.
        </EmptyState>
      }
    >
      {(links) => (
        <Table
          label="Public links"
          rows={links}
          rowKey={({ id }) => id}
          columns={[
            {
              title: "Opens without sign-in",
              isMain: true,
              cell: ({ kind, target, title, mode, expiresAt }) => (
                <>
                  <RowTitle
                    href={kind === "share" ? paths.trace(project, target) : paths.record(project, target)}
                    title={title}
                    subtitle={`${kind === "share" ? "Shared trace" : "Published record"}, ${SHOWN[mode]}`}
                  />
                  {expiresAt && (
                    <WhenNarrow>
                      Expires <Time value={expiresAt} />
                    </WhenNarrow>
                  )}
                </>
              ),
            },
            {
              title: "Views",
              from: "narrow",
              isNumeric: true,
              cell: ({ viewCount }) => (viewCount === null ? "–" : formatCount(viewCount)),
            },
            { title: "Since", from: "medium", cell: ({ createdAt }) => <Time value={createdAt} /> },
            {
              title: "Expires",
              from: "narrow",
              cell: ({ expiresAt }) => (expiresAt ? <Time value={expiresAt} /> : "Never"),
            },
            {
              title: "Access",
              isNumeric: true,
              cell: ({ kind, id }) => (
                <div className="relative">
                  <RevokeButton id={id} action={revoke[kind]} />
                </div>
              ),
            },
          ]}
        />
      )}
    </PagedList>
  );
}
