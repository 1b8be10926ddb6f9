import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { ImportRecords } from "./import-records";

export function RecordsHeader({
  project,
  mayWrite,
  tab,
}: {
  project: string;
  mayWrite: boolean;
  tab: "list" | "log";
}): ReactNode {
  return (
    <>
      <PageHeader
        title="Records"
        description="What the models were asked and what they said, sealed, signed and logged."
        actions={
          mayWrite && (
            <>
              <ImportRecords project={project} />
              <ButtonLink href={paths.newRecord(project)} variant="primary" icon={Plus}>
                Certify an execution
              </ButtonLink>
            </>
          )
        }
      />
      <Tabs
        label="Records and their log"
        tabs={[
          { title: "All records", href: paths.records(project), isCurrent: tab === "list" },
          { title: "Transparency log", href: paths.log(project), isCurrent: tab === "log" },
        ]}
      />
    </>
  );
}
