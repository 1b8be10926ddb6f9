import { erase, previewErasure } from "@/lib/governance/erase";
import { getErasedRecord } from "@/lib/governance/erased-records";
import {
  getRetention,
  liftHold,
  placeHold,
  previewRetention,
  setRetention,
} from "@/lib/governance/manage-retention";
import {
  ErasedRecord,
  Erasure,
  ErasureInput,
  ErasureTarget,
  HoldInput,
  Retention,
  RetentionPolicy,
  RetentionPreview,
} from "@/lib/governance/schemas";
import type { Route } from "../route";

export const retentionRoutes: Route[] = [
  {
    method: "get",
    path: "/api/v1/retention",
    summary: "Get how long each kind is kept, and any legal hold",
    access: "administer",
    response: Retention,
    handle: getRetention,
  },
  {
    method: "post",
    path: "/api/v1/retention",
    summary: "Replace the periods for which each kind is kept",
    access: "administer",
    body: { "application/json": RetentionPolicy },
    response: Retention,
    handle: async (context, request) => setRetention(context, await request.json()),
  },
  {
    method: "post",
    path: "/api/v1/retention/preview",
    summary: "Count what these periods would remove now",
    access: "administer",
    body: { "application/json": RetentionPolicy },
    response: RetentionPreview,
    handle: async (context, request) => previewRetention(context, await request.json()),
  },
  {
    method: "post",
    path: "/api/v1/legal-hold",
    summary: "Stop all retention and erasure",
    access: "administer",
    body: { "application/json": HoldInput },
    response: Retention,
    handle: async (context, request) => placeHold(context, await request.json()),
  },
  {
    method: "delete",
    path: "/api/v1/legal-hold",
    summary: "Lift the legal hold",
    access: "administer",
    response: Retention,
    handle: liftHold,
  },
  {
    method: "post",
    path: "/api/v1/erasures",
    summary: "Erase a subject's observations, a trace, or a record's content",
    access: "administer",
    body: { "application/json": ErasureInput },
    response: Erasure,
    handle: async (context, request) => erase(context, await request.json()),
  },
  {
    method: "post",
    path: "/api/v1/erasures/preview",
    summary: "See what an erasure would remove, and which records keep a copy",
    access: "administer",
    body: { "application/json": ErasureTarget },
    response: Erasure,
    handle: async (context, request) => previewErasure(context, await request.json()),
  },
  {
    method: "get",
    path: "/api/v1/records/{hash}/erasure",
    summary: "Get what stays of an erased record",
    access: "read",
    response: ErasedRecord,
    handle: (context, request) => getErasedRecord(context, request.param("hash")),
  },
];
