// How a page answers an operation's refusal.
import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { wellFormed } from "@/components/format";
import { paths } from "@/components/paths";
import { authorise, type Permission } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { PAGE_URL_HEADER } from "@/lib/core/page-context";
import { traceLoader } from "@/lib/sdk/tracing/layers";
import { projectContext } from "./context";
import { toRefusal } from "./refusal";

async function orLeave<Data>(operation: Promise<Data>): Promise<Data> {
  try {
    return await operation;
  } catch (thrown) {
    const error = await toRefusal(thrown);
    if (error.code === "UNAUTHORIZED") redirect(paths.signIn((await headers()).get(PAGE_URL_HEADER) ?? "/"));
    // A page that may not be seen, or whose URL makes no sense, is a page that does not exist.
    if (["NOT_FOUND", "ERASED", "FORBIDDEN", "INVALID_REQUEST", "INVALID_HASH_FORMAT"].includes(error.code))
      notFound();
    throw error;
  }
}

/** What an operation read, fit to be shown. */
export async function load<Data>(operation: Promise<Data>): Promise<Data> {
  return wellFormed(await orLeave(traceLoader("page", () => operation))) as Data;
}

/** `permission` is for pages that show a form before any operation runs. */
export async function loadProject(
  params: Promise<{ project: string }>,
  permission: Permission = "read",
): Promise<ProjectContext> {
  const { project } = await params;
  return orLeave(
    projectContext(project).then((context) => {
      authorise(context, permission);
      return context;
    }),
  );
}

/** Next hands over a path's segments still percent-encoded. */
export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    notFound();
  }
}
