// Shards the database with Citus. The tables come from the catalogue, so that a new one needs no entry here.
import type postgres from "postgres";

const TENANT_COLUMN = "project_id";

export interface Placement {
  table: string;
  /** Tenant tables are sharded. Those that foreign keys tie to them are copied to every node. */
  kind: "sharded" | "copied";
}

interface Table {
  name: string;
  isTenant: boolean;
  parents: string[];
}

const readTables = (sql: postgres.Sql): Promise<Table[]> => sql<Table[]>`
  select relname as name,
         exists (select from pg_attribute where attrelid = class.oid and attname = ${TENANT_COLUMN}) as "isTenant",
         array(select distinct parent.relname::text from pg_constraint join pg_class parent on parent.oid = confrelid
               where conrelid = class.oid and confrelid <> conrelid) as parents
  from pg_class class
  where relnamespace = current_schema()::regnamespace and relkind in ('r', 'p') and not relispartition
    and not exists (select from pg_depend where objid = class.oid and deptype = 'e')
  order by relname`;

/** Every table after those that it refers to. A server-wide table with no such tie stays on the coordinator. */
export async function planPlacements(sql: postgres.Sql): Promise<Placement[]> {
  const tables = await readTables(sql);
  const placed = new Map<string, Placement>();
  const visited = new Set<string>();
  const place = ({ name, isTenant, parents }: Table): void => {
    if (visited.has(name)) return;
    visited.add(name);
    tables.filter((table) => parents.includes(table.name)).forEach(place);
    placed.set(name, { table: name, kind: isTenant ? "sharded" : "copied" });
  };
  tables.filter(({ isTenant }) => isTenant).forEach(place);
  for (let known = 0; known < placed.size;) {
    known = placed.size;
    tables.filter(({ parents }) => parents.some((name) => placed.has(name))).forEach(place);
  }
  return [...placed.values()];
}

/** What Citus would refuse, each as a clause. It needs no Citus to tell. */
export async function findObstacles(sql: postgres.Sql): Promise<string[]> {
  const rows = await sql<{ obstacle: string }[]>`
    with tenant as (
      select attrelid as id, attnum from pg_attribute join pg_class on pg_class.oid = attrelid
      where attname = ${TENANT_COLUMN} and relkind in ('r', 'p') and relnamespace = current_schema()::regnamespace)
    select format('the key %s does not begin with %s', indexrelid::regclass, ${TENANT_COLUMN}::text) as obstacle
    from pg_index join tenant on id = indrelid where (indisunique or indisexclusion) and indkey[0] <> attnum
    union all
    select format('the foreign key %s can cross projects', conname)
    from pg_constraint join tenant parent on parent.id = confrelid left join tenant child on child.id = conrelid
    where conkey[1] is distinct from child.attnum or confkey[1] <> parent.attnum
    union all
    select format('%s has the trigger %s', tgrelid::regclass, tgname)
    from pg_trigger join tenant on id = tgrelid where not tgisinternal and tgname !~ '^(citus_)?truncate_'
    order by 1`;
  return rows.map(({ obstacle }) => obstacle);
}

async function requireWorkers(sql: postgres.Sql): Promise<void> {
  const [extension] = await sql`select from pg_extension where extname = 'citus'`;
  if (!extension) throw new Error("it has no Citus; run `create extension citus` in it, on every node");
  const [worker] = await sql`select from pg_dist_node where isactive and shouldhaveshards`;
  if (!worker) throw new Error("it has no workers; add them with citus_add_node");
}

/** Between the moves of a table and of one that refers to it, the second would refuse every write. */
async function requireNoWriters(sql: postgres.Sql): Promise<void> {
  const [writer] = await sql`
    select from pg_stat_activity where datname = current_database() and application_name like 'attestary%'`;
  if (writer) throw new Error("a server or consumer is using it; stop them all first");
}

interface DistributeOptions {
  /** Only the first run can choose: tables added later join the shards that exist. */
  shards: number;
  onPlaced?(placement: Placement): void;
}

/**
 * Moves each table that is not yet distributed, with its rows. Running it again finishes a run that was cut
 * short. `sql` must be a single connection, because it is given settings.
 */
export async function distributeTables(sql: postgres.Sql, options: DistributeOptions): Promise<void> {
  await requireWorkers(sql);
  const obstacles = await findObstacles(sql);
  if (obstacles.length > 0) throw new Error(obstacles.join(", and "));

  const plan = await planPlacements(sql);
  // After a migration, Citus lists a new table that refers to a copied one as "local".
  const present = await sql<{ name: string }[]>`
    select relname as name from pg_dist_partition join pg_class on pg_class.oid = logicalrelid
    where partmethod = 'h' or repmodel = 't'`;
  const isPresent = ({ table }: Placement): boolean => present.some(({ name }) => name === table);
  const waiting = plan.filter((placement) => !isPresent(placement));
  if (waiting.length > 0) await requireNoWriters(sql);

  // Otherwise Citus first turns each table that refers to `projects` into a local one, copying it twice.
  await sql`set citus.enable_local_reference_table_foreign_keys = off`;
  // A table whose parent refers to `projects` can be moved only over one connection to each node.
  await sql`set citus.multi_shard_modify_mode = sequential`;
  await sql`select set_config('citus.shard_count', ${String(options.shards)}, false)`;
  let sibling = plan.find((placement) => placement.kind === "sharded" && isPresent(placement))?.table;
  for (const placement of waiting) {
    const { table, kind } = placement;
    if (kind === "copied") await sql`select create_reference_table(${table}::text::regclass)`;
    else {
      await sql`select create_distributed_table(
        ${table}::text::regclass, ${TENANT_COLUMN}, colocate_with => ${sibling ?? "none"})`;
      sibling ??= table;
    }
    options.onPlaced?.(placement);
  }
  // Citus leaves the coordinator's rows behind, out of reach of any query, and so of erasure too.
  for (const { table } of plan) {
    const [file] = await sql`select where pg_relation_size(${table}::text::regclass) > 0`;
    if (file) await sql`select truncate_local_data_after_distributing_table(${table}::text::regclass)`;
  }
}
