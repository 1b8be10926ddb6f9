/** Postgres knows an advisory lock by its number alone, so all of them are given out here. */
export const LOCKS = {
  migration: 0x41747401,
  embeddedInUse: 0x41747402,
  sample: 0x41747403,
  /** With the project's id as its second key. */
  triage: 0x41747404,
  replicaJoin: 0x41747410,
} as const;
