export const EXIT = { success: 0, failure: 1, misuse: 2 } as const;

/** The command was called wrongly. It is shown as its one sentence. */
export class UsageError extends Error {}
