import { parseSetCookieHeader, toCookieOptions } from "better-auth/cookies";
import { cookies } from "next/headers";
import type { SessionCookies } from "@/lib/access/sessions";

export async function setSessionCookies(sessionCookies: SessionCookies): Promise<void> {
  const jar = await cookies();
  for (const [name, attributes] of sessionCookies.flatMap((header) => [...parseSetCookieHeader(header)])) {
    jar.set(name, attributes.value, toCookieOptions(attributes));
  }
}
