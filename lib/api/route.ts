import type { z } from "zod";
import type { Permission } from "@/lib/access/permissions";
import type { ProjectContext, ServerContext } from "@/lib/core/context";
import type { AppError } from "@/lib/core/errors";
import type { ApiRequest } from "./request";

/** What the OpenAPI document says of a route. The operation does the parsing, with these same schemas. */
interface Description {
  method: "get" | "post" | "delete";
  /** With parameters in braces. */
  path: string;
  summary: string;
  query?: z.ZodObject;
  /** By media type; null for one that no schema describes. */
  body?: Record<string, z.ZodType | null>;
  response: z.ZodType;
  /** For a route whose protocol has its own way to say no. */
  formatError?: (error: AppError, request: ApiRequest) => { body: BodyInit; contentType: string };
}

/** Anything but a `Response` is sent as JSON with status 200. */
type Handler<Context> = (context: Context, request: ApiRequest) => object | Promise<object>;

export type Route = Description &
  (
    | { access: "public"; handle: Handler<ServerContext> }
    /** The handler itself finds out who is sending, from a signature. */
    | { access: "signed"; handle: Handler<ServerContext> }
    /** Checked before the body is read. The operation checks again, for its other callers. */
    | { access: Permission; alsoNeeds?: Permission; handle: Handler<ProjectContext> }
  );
