import { listProjectsAsOperator } from "@/lib/access/project-access";
import type { NodeContext, ProjectAccess } from "@/lib/core/context";
import { adoptLog } from "@/lib/log/adopt-log";
import { auditProject } from "@/lib/log/audit-project";
import type { AuditReport } from "@/lib/log/schemas";
import type { Installation } from "@/lib/server/installation";
import { readSettings } from "@/lib/server/settings";
import { openNode } from "@/lib/server/signing-keys";
import { EXIT, UsageError } from "./exit";
import { printLines } from "./terminal";
import { withStore } from "./with-store";

interface ProjectFlags {
  project?: string;
  dataDir?: string;
}

async function forEachProject(
  flags: ProjectFlags,
  { root }: Installation,
  work: (context: NodeContext & ProjectAccess) => Promise<void>,
): Promise<void> {
  const settings = readSettings(flags, process.env);
  // First, so that a mistyped folder is refused instead of being given an empty store that passes.
  const node = openNode(settings, root);
  await withStore(settings, root, async (store) => {
    const chosen = (await listProjectsAsOperator(store)).filter(
      ({ project }) => (flags.project ?? project.slug) === project.slug,
    );
    if (flags.project !== undefined && chosen.length === 0)
      throw new UsageError(`There is no project ${flags.project}.`);
    for (const access of chosen) await work({ ...store, node, limits: settings.limits, ...access });
  });
}

function describe({ project, ok, records, findings }: AuditReport): string[] {
  return [
    `${project}: ${ok ? "ok" : "FAILED"}; records in the log: ${records}`,
    ...findings.map(
      ({ kind, certificateHash, detail }) =>
        `  ${kind}${certificateHash ? ` ${certificateHash}` : ""}: ${detail}`,
    ),
  ];
}

export async function audit(
  flags: ProjectFlags & { json?: boolean },
  installation: Installation,
): Promise<void> {
  await forEachProject(flags, installation, async (context) => {
    const report = await auditProject(context);
    if (flags.json) console.log(JSON.stringify(report));
    else printLines(describe(report));
    if (!report.ok) process.exitCode = EXIT.failure;
  });
}

export async function logAdopt(flags: ProjectFlags, installation: Installation): Promise<void> {
  await forEachProject(flags, installation, async (context) => {
    const { origin, size } = await adoptLog(context);
    console.log(`The log of ${context.project.slug} continues as ${origin}, from size ${size}.`);
  });
}
