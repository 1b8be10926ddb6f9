import { z } from "zod";
import { pageOf } from "@/lib/core/paging";
import { KeyDocument } from "@/lib/formats/cer/key-document";
import { Report } from "@/lib/formats/report";
import { getRecordPackage } from "@/lib/records/get-record";
import { importRecords } from "@/lib/records/import-record";
import { listRecords, RecordQuery } from "@/lib/records/list-records";
import { getRedactedCopy, publishRecord, unpublishRecord } from "@/lib/records/publish-record";
import { PackageShape, Publication, PublishInput, RecordSummary } from "@/lib/records/schemas";
import { distrustNode, listTrustedNodes, trustNode } from "@/lib/records/trusted-nodes";
import { jsonText } from "../node-reply";
import { reportResponse } from "../responses";
import type { Route } from "../route";

const NodeName = z.object({ nodeId: z.string() });

export const recordRoutes: Route[] = [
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
    method: "post",
    path: "/api/v1/records/import",
    summary: "Take in packages that a trusted node signed",
    access: "write",
    body: { "application/json": z.union([PackageShape, z.array(PackageShape)]), "application/jsonl": null },
    response: Report,
    handle: async (context, request) => reportResponse(await importRecords(context, await request.bytes())),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}",
    summary: "Get a record with its receipt and log proof, as a CER package",
    access: "read",
    response: PackageShape,
    handle: async (context, request) => jsonText(await getRecordPackage(context, request.param("hash"))),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}/redacted",
    summary: "Get a signed copy without the prompt, input, output and signals",
    access: "share",
    response: PackageShape,
    handle: async (context, request) => jsonText(await getRedactedCopy(context, request.param("hash"))),
  },
  {
    method: "post",
    path: "/api/v1/records/{hash}/publication",
    summary: "Publish a record, or change how much of it is published",
    access: "share",
    body: { "application/json": PublishInput },
    response: Publication,
    handle: async (context, request) => publishRecord(context, request.param("hash"), await request.json()),
  },
  {
    method: "delete",
    path: "/api/v1/records/{hash}/publication",
    summary: "Withdraw a published record",
    access: "share",
    response: z.object({ certificateHash: z.string() }),
    handle: (context, request) => unpublishRecord(context, request.param("hash")),
  },
  {
    method: "get",
    path: "/api/v1/trusted-nodes",
    summary: "List the other nodes whose receipts count in this project",
    access: "read",
    response: z.object({ items: z.array(KeyDocument) }),
    handle: async (context) => ({ items: await listTrustedNodes(context) }),
  },
  {
    method: "post",
    path: "/api/v1/trusted-nodes",
    summary: "Trust a node, given its key document",
    access: "administer",
    body: { "application/json": KeyDocument },
    response: NodeName,
    handle: async (context, request) => trustNode(context, await request.json()),
  },
  {
    method: "delete",
    path: "/api/v1/trusted-nodes/{nodeId}",
    summary: "Stop trusting a node",
    access: "administer",
    response: NodeName,
    handle: (context, request) => distrustNode(context, { id: request.param("nodeId") }),
  },
];
