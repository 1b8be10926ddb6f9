import { accessAsMember, accessByKey } from "@/lib/access/project-access";
import { findSessionUser } from "@/lib/access/sessions";
import type { ProjectAccess, ServerContext } from "@/lib/core/context";
import { AppError, invalidField } from "@/lib/core/errors";
import type { ApiRequest } from "./request";

function isSameOrigin(headers: Headers, publicUrl: string): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site === "same-origin";
  const origin = headers.get("origin");
  return origin === publicUrl || origin === `http://${headers.get("host")}`;
}

/** Programs send a key. The dashboard sends its session cookie and names the project in the query. */
export async function authenticate(
  server: ServerContext,
  request: ApiRequest,
  method: string,
): Promise<ProjectAccess> {
  const { headers, project } = request;
  const [, key] = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "") ?? [];
  if (key) return accessByKey(server, key);

  const user = await findSessionUser(server, headers);
  if (!user) throw new AppError("UNAUTHORIZED", "Send an API key in the header Authorization: Bearer KEY.");
  if (method !== "get" && !isSameOrigin(headers, server.publicUrl)) {
    throw new AppError("FORBIDDEN", "A session can make changes only from this server's own pages.");
  }
  if (project === undefined) throw invalidField("project", "is required when signed in without a key");
  return accessAsMember(server, user, project);
}
