import { z } from "zod";
import { pageOf } from "@/lib/core/paging";
import { KeyDocument } from "@/lib/formats/cer/key-document";
import { Verification } from "@/lib/formats/verification/result";
import { attestRecord } from "@/lib/records/attest-record";
import { certifyExecution } from "@/lib/records/certify-execution";
import { getRecord } from "@/lib/records/get-record";
import { listRecords, RecordQuery } from "@/lib/records/list-records";
import { CertifyInput, RecordSummary } from "@/lib/records/schemas";
import { verifyAgainstNode } from "@/lib/records/verify-against-node";
import { NodeReply, nodeReply } from "../node-reply";
import { nodeError } from "../responses";
import type { Route } from "../route";

const Bundle = z.looseObject({
  bundleType: z.string(),
  certificateHash: z.string(),
  snapshot: z.looseObject({}),
});
const Package = z.looseObject({ cer: Bundle });

export const recordRoutes: Route[] = [
  {
    method: "post",
    path: "/api/attest",
    summary: "Sign and store a sealed record",
    access: "write",
    body: { "application/json": Bundle },
    response: NodeReply,
    formatError: nodeError,
    handle: async (context, request) =>
      nodeReply(await attestRecord(context, await request.text()), context.publicUrl),
  },
  {
    method: "post",
    path: "/v1/cer/ai/certify",
    summary: "Seal, sign and store an execution",
    access: "write",
    body: { "application/json": CertifyInput },
    response: NodeReply.extend({ cer: Bundle }),
    formatError: nodeError,
    handle: async (context, request) => {
      const record = await certifyExecution(context, await request.json());
      // With the bundle, the reply is itself a package: a key that cannot read still gets its evidence.
      return { cer: record.bundle, ...nodeReply(record, context.publicUrl) };
    },
  },
  {
    method: "post",
    path: "/v1/cer/verify",
    summary: "Verify a record against this server's keys, storing nothing",
    access: "public",
    body: { "application/json": z.union([z.object({ bundle: Bundle }), Bundle, Package]) },
    response: Verification,
    handle: async (server, request) => verifyAgainstNode(server, await request.bytes()),
  },
  {
    method: "get",
    path: "/api/v1/records",
    summary: "List records, latest first",
    access: "read",
    query: RecordQuery,
    response: pageOf(RecordSummary),
    handle: (context, { query }) => listRecords(context, query),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}",
    summary: "Get a record with its receipt, as a CER package",
    access: "read",
    response: Package,
    handle: async (context, request) =>
      new Response((await getRecord(context, request.param("hash"))).packageText, {
        headers: { "content-type": "application/json" },
      }),
  },
  {
    method: "get",
    path: "/.well-known/nexart-node.json",
    summary: "The keys that sign receipts",
    access: "public",
    response: KeyDocument,
    handle: ({ node }) => node.keyDocument,
  },
  {
    method: "get",
    path: "/.well-known/attestary.json",
    summary: "Every public key of this server, for attestary verify --keys",
    access: "public",
    response: KeyDocument,
    handle: ({ node }) => node.keyDocument,
  },
];
