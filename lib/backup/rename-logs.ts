import { randomBytes, randomInt } from "node:crypto";
import type postgres from "postgres";
import { isAppError } from "@/lib/core/errors";
import { logOrigin } from "@/lib/formats/log/checkpoint";
import { signCheckpoint, trustedHead } from "@/lib/log/log-rows";
import type { AttestationNode } from "@/lib/records/node";

/**
 * The old server may have added entries after the backup. Adding others under the same name would be a fork,
 * so each log goes on from the same tree under a new name.
 */
export async function renameLogs(sql: postgres.TransactionSql, node: AttestationNode): Promise<void> {
  const epoch = randomBytes(4).toString("hex");
  const logs = await sql<{ id: number; checkpoint: string | null }[]>`
    select id, checkpoint from projects left join logs on project_id = id`;
  for (const { id, checkpoint } of logs) {
    const owner = { node, project: { id } };
    try {
      const origin = logOrigin(node.signer.nodeId, id, epoch);
      const renamed = signCheckpoint(owner, { ...trustedHead(owner, checkpoint), origin }).checkpoint;
      await sql`
        insert into logs (project_id, checkpoint) values (${id}, ${renamed})
        on conflict (project_id) do update set checkpoint = excluded.checkpoint`;
    } catch (error) {
      // A log that was broken stays so, for the audit to find; it takes no entries meanwhile.
      if (!isAppError(error) || error.code !== "LOG_BROKEN") throw error;
    }
  }
  // A log is named after its project's number, and the old server may have given out the next ones.
  await sql`
    select setval(pg_get_serial_sequence('projects', 'id'), coalesce(max(id), 0) + ${randomInt(100_000, 10_000_000)})
    from projects`;
}
