// Who may call each route, written out and not derived, so that a route opened up by mistake fails.
// An entry has `roles` (none: public), the `ids` that fill its path, and a `body`. With `ids`, even
// empty, the call concerns something of this project, which another project must not find. Optional: a
// `query`, something to do `before` each call, and what an empty project answers (`whenEmpty`).
export const READERS = ["viewer", "editor", "admin"];
export const WRITERS = ["ingest", "editor", "admin"];
export const SHARERS = ["editor", "admin"];
