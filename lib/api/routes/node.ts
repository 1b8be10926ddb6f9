// The routes of an attestation node, as the record format's clients expect them.
import { z } from "zod";
import { parseInput } from "@/lib/core/input";
import { KeyDocument } from "@/lib/formats/cer/key-document";
import { attestRecord } from "@/lib/records/attest-record";
import { certifyExecution, sealExecution } from "@/lib/records/certify-execution";
import { getRecordSummary } from "@/lib/records/get-record";
import { LedgerQuery, listLedger } from "@/lib/records/list-records";
import { openPublication } from "@/lib/records/open-publication";
import { BundleShape, CertifyInput, PackageShape, RecordSummary } from "@/lib/records/schemas";
import { verifyAgainstNode, VerifyReply, WRAPPING_BYTES } from "@/lib/records/verify-against-node";
import { jsonText, NodeReply, nodeReply, Resolution, resolution } from "../node-reply";
import { nodeError } from "../responses";
import type { Route } from "../route";

const PublicQuery = z.object({ certificate_hash: z.string() });

const attestAt = (path: string): Route => ({
  method: "post",
  path,
  summary: "Sign, store and log a sealed record",
  access: "write",
  body: { "application/json": BundleShape },
  response: NodeReply,
  formatError: nodeError,
  handle: async (context, request) =>
    nodeReply(await attestRecord(context, await request.text()), context.publicUrl),
});

const verifyAt = (path: string): Route => ({
  method: "post",
  path,
  summary: "Verify a record, project bundle or envelope against this server's keys, storing nothing",
  access: "public",
  body: { "application/json": z.union([z.object({ bundle: BundleShape }), BundleShape, PackageShape]) },
  response: VerifyReply,
  handle: async (server, request) =>
    verifyAgainstNode(server, await request.bytes("itemBytes", WRAPPING_BYTES)),
});

const keysAt = (path: string, summary: string): Route => ({
  method: "get",
  path,
  summary,
  access: "public",
  response: KeyDocument,
  handle: ({ node }) => node.keyDocument,
});

export const nodeRoutes: Route[] = [
  attestAt("/api/attest"),
  attestAt("/api/stamp"),
  {
    method: "post",
    path: "/v1/cer/ai/certify",
    summary: "Seal, sign, store and log an execution",
    access: "write",
    body: { "application/json": CertifyInput },
    response: NodeReply.extend({ cer: BundleShape }),
    formatError: nodeError,
    handle: async (context, request) => {
      const record = await certifyExecution(context, await request.json());
      // With the bundle, the reply is itself a package: a key that cannot read still gets its evidence.
      return { cer: record.bundle, ...nodeReply(record, context.publicUrl) };
    },
  },
  {
    method: "post",
    path: "/v1/cer/ai/create",
    summary: "Seal an execution, without signing or storing it",
    access: "write",
    body: { "application/json": CertifyInput },
    response: BundleShape,
    formatError: nodeError,
    handle: async (context, request) => sealExecution(context, await request.json()),
  },
  verifyAt("/v1/cer/verify"),
  verifyAt("/v1/project-bundle/verify"),
  {
    method: "get",
    path: "/v1/cer/public",
    summary: "Get what was published of a record: a package, a redacted package, or proof alone",
    access: "public",
    query: PublicQuery,
    response: z.looseObject({}),
    handle: async (server, { query }) =>
      jsonText((await openPublication(server, parseInput(PublicQuery, query).certificate_hash)).fileText),
  },
  {
    method: "get",
    path: "/v1/resolve/cer/{hash}",
    summary: "Get a published record with the exact text that was hashed",
    access: "public",
    response: Resolution,
    handle: async (server, request) =>
      resolution(await openPublication(server, request.param("hash")), server.publicUrl, request.headers),
  },
  {
    method: "get",
    path: "/api/proofs",
    summary: "List records by offset",
    access: "read",
    query: LedgerQuery,
    response: z.object({ proofs: z.array(RecordSummary) }),
    handle: async (context, { query }) => ({ proofs: await listLedger(context, query) }),
  },
  {
    method: "get",
    path: "/api/proofs/{hash}",
    summary: "Summarise a record",
    access: "read",
    response: RecordSummary,
    handle: (context, request) => getRecordSummary(context, request.param("hash")),
  },
  keysAt("/.well-known/nexart-node.json", "The keys that sign receipts"),
  keysAt("/.well-known/attestary.json", "Every public key of this server, for attestary verify --keys"),
];
