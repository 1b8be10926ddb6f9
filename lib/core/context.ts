import type { Database } from "@/db/client";
import type { Auth } from "@/lib/access/auth";
import type { Project, Role, User } from "@/lib/access/schemas";
import type { Throttle } from "@/lib/access/throttle";
import type { AttestationNode } from "@/lib/records/node";
import type { FaultLog } from "./errors";
import type { Limits } from "./limits";

/** The stored data. Enough for commands that run without a server. */
export interface StoreContext {
  db: Database;
}

/** The store with the keys that sign what is in it. */
export interface NodeContext extends StoreContext {
  node: AttestationNode;
  limits: Limits;
}

/** What a running server offers to every request. */
export interface ServerContext extends NodeContext {
  auth: Auth;
  throttles: { anonymous: Throttle; signIn: Throttle };
  /** The origin that links are made with. */
  publicUrl: string;
  /** For files that are being imported. */
  scratchDir: string;
  log: FaultLog;
}

/** Someone who is signed in, before any project is chosen. */
export interface UserContext extends ServerContext {
  user: User;
}

/** Who is acting in a project. The operator is whoever can run commands on the server itself. */
export interface Actor {
  kind: "user" | "key" | "operator";
  id: string;
  role: Role;
  /** Set only while an admin has personal data revealed. */
  revealsUntil?: Date;
}

/** The operator may do anything, having the data folder anyway. */
export const OPERATOR: Actor = { kind: "operator", id: "operator", role: "admin" };

export interface ProjectAccess {
  actor: Actor;
  project: Project & { id: number };
}

/** The first argument of nearly every operation, whichever transport it came by. */
export type ProjectContext = ServerContext & ProjectAccess;
