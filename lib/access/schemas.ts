import { z } from "zod";
import { typedNumber } from "@/lib/formats/form-fields";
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

export const DAY_MS = 86_400_000;

export const CreateKeyInput = z.object({
  name: DisplayName,
  role: Role,
  expiresInDays: typedNumber.pipe(z.int().min(1).max(3650).optional()).optional(),
});

export const ById = z.object({ id: z.guid({ error: "must be a UUID" }) });

export const ChangeRoleInput = ById.extend({ role: MemberRole });

export const INVITATION_DAYS = 7;
export const InviteInput = z.object({ email: Email, role: MemberRole });
export const InvitationToken = z.object({ token: z.string() });
export const NewAccountInput = InvitationToken.extend({ name: DisplayName, password: NewPassword });

export const ChangePasswordInput = z.object({
  currentPassword: SignInInput.shape.password,
  password: NewPassword,
});
export const ResetPasswordInput = z.object({ email: Email, password: NewPassword });

export interface Invitation {
  id: string;
  email: string;
  role: MemberRole;
  expiresAt: string;
}

export interface OpenedInvitation extends Pick<Invitation, "email" | "role"> {
  projectName: string;
  hasAccount: boolean;
}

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
  lastUsedAt: string | null;
  expiresAt: string | null;
  state: "live" | "expired" | "revoked";
}
