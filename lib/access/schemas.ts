import { z } from "zod";
import { identifier } from "@/lib/formats/text";

export const MemberRole = z.enum(["viewer", "editor", "admin"]);
export type MemberRole = z.infer<typeof MemberRole>;

export const Role = z.enum(["ingest", ...MemberRole.options]);
export type Role = z.infer<typeof Role>;

export const Slug = z
  .string()
  .min(1)
  .max(48)
  .regex(/^([a-z0-9]+([-_][a-z0-9]+)*)?$/, "must be lower-case letters and digits, joined by single hyphens");

export function slugFrom(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join("-").slice(0, 40).replace(/-$/, "") ?? "project";
}

const DisplayName = z.string().trim().pipe(identifier(80));

const Email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .pipe(z.email({ error: "must be an address such as name@example.com" }));

export const PASSWORD_LENGTH = { min: 8, max: 256 };
const NewPassword = z.string().min(PASSWORD_LENGTH.min).max(PASSWORD_LENGTH.max);

export const SignInInput = z.object({ email: Email, password: z.string().min(1).max(PASSWORD_LENGTH.max) });

export const SetupInput = z.object({
  token: z.string(),
  name: DisplayName,
  email: Email,
  password: NewPassword,
  projectName: DisplayName,
});

export const CreateUserInput = z.object({
  email: Email,
  name: DisplayName.optional(),
  password: NewPassword,
  role: MemberRole,
});

export const CreateProjectInput = z.object({ name: DisplayName });

export const CreateKeyInput = z.object({ name: DisplayName, role: Role });

export const ById = z.object({ id: z.guid({ error: "must be a UUID" }) });

export interface User {
  id: string;
  name: string;
  email: string;
}

export interface Project {
  slug: string;
  name: string;
  isSample: boolean;
}

export interface Membership extends Project {
  role: MemberRole;
}

export interface Member extends User {
  role: MemberRole;
}

export interface KeySummary {
  id: string;
  name: string;
  role: Role;
  hint: string;
  createdAt: string;
  revokedAt: string | null;
}
