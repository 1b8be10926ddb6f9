export type AuditAction = `${string}.${string}`;
export type AuditDetails = Record<string, string | number | boolean | null | undefined | string[]>;
