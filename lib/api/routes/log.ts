import { z } from "zod";
import { ConsistencyProof, formatTlogProof, InclusionProof } from "@/lib/formats/log/proof";
import { ConsistencyQuery, getLogStatus, proveConsistency } from "@/lib/log/prove";
import { LogStatus } from "@/lib/log/schemas";
import { getRecordProof } from "@/lib/records/get-record";
import type { Route } from "../route";

export const logRoutes: Route[] = [
  {
    method: "get",
    path: "/api/v1/log",
    summary: "Get the latest signed checkpoint of the project's log",
    access: "read",
    response: LogStatus,
    handle: (context) => getLogStatus(context),
  },
  {
    method: "get",
    path: "/api/v1/log/consistency",
    summary: "Prove that the log only grew between two sizes",
    access: "read",
    query: ConsistencyQuery,
    response: ConsistencyProof,
    handle: (context, { query }) => proveConsistency(context, query),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}/proof",
    summary: "Prove that a record is in the log",
    access: "read",
    response: InclusionProof,
    handle: (context, request) => getRecordProof(context, request.param("hash")),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}/tlog-proof",
    summary: "The same proof as a .tlog-proof file, in plain text",
    access: "read",
    response: z.string(),
    handle: async (context, request) =>
      new Response(formatTlogProof(await getRecordProof(context, request.param("hash"))), {
        // Not text/plain, to which browsers add .txt when they save it.
        headers: { "content-type": "application/octet-stream" },
      }),
  },
];
