import type { z } from "zod";
import type { ProjectContext } from "@/lib/core/context";
import { pageOf } from "@/lib/core/paging";
import { Remediation, RootCause } from "@/lib/formats/signal-spec/documents";
import { listInbox, OperationalQuery } from "@/lib/signals/list-operational-signals";
import { OperationalFilter } from "@/lib/signals/operational-filter";
import { advanceRemediation, advanceRootCause, createRemediation } from "@/lib/triage/advance";
import { createRootCause, groupSignals, setSignalStatus } from "@/lib/triage/change-signals";
import { getRootCause, RootCauseQuery } from "@/lib/triage/get-root-cause";
import { getSignalDetail } from "@/lib/triage/get-signal-detail";
import { getTimeline } from "@/lib/triage/get-timeline";
import {
  Changed,
  Grouping,
  InboxEntry,
  NewRemediation,
  NewRootCause,
  RemediationStep,
  RootCauseDetail,
  RootCauseStep,
  SignalDetail,
  StatusChange,
  Timeline,
} from "@/lib/triage/schemas";
import type { Route } from "../route";

interface Change {
  summary: string;
  input: z.ZodType;
  response: z.ZodType;
  operation: (context: ProjectContext, input: unknown) => Promise<object>;
}

function change(path: string, { summary, input, response, operation }: Change): Route {
  return {
    method: "post",
    path,
    summary,
    access: "write",
    alsoNeeds: "read",
    body: { "application/json": input },
    response,
    handle: async (context, request) => operation(context, await request.json()),
  };
}

export const triageRoutes: Route[] = [
  {
    method: "get",
    path: "/api/v1/inbox",
    summary: "List operational signals with how often each was seen",
    access: "read",
    query: OperationalQuery,
    response: pageOf(InboxEntry),
    handle: (context, { query }) => listInbox(context, query),
  },
  {
    method: "get",
    path: "/api/v1/inbox/timeline",
    summary: "Count operational signals over time, by severity",
    access: "read",
    query: OperationalFilter,
    response: Timeline,
    handle: (context, { query }) => getTimeline(context, query),
  },
  {
    method: "get",
    path: "/api/v1/inbox/signals/{id}",
    summary: "One operational signal, with the text that it arrived as",
    access: "read",
    response: SignalDetail,
    handle: (context, request) => getSignalDetail(context, request.param("id")),
  },
  {
    method: "get",
    path: "/api/v1/root-causes/{id}",
    summary: "A root cause, its remediations, and its signal rate before and after each",
    access: "read",
    query: RootCauseQuery,
    response: RootCauseDetail,
    handle: (context, request) => getRootCause(context, request.param("id"), request.query),
  },
  change("/api/v1/inbox/status", {
    summary: "Set the status of signals",
    input: StatusChange,
    response: Changed,
    operation: setSignalStatus,
  }),
  change("/api/v1/inbox/group", {
    summary: "Put signals under a root cause, or take them out",
    input: Grouping,
    response: Changed,
    operation: groupSignals,
  }),
  change("/api/v1/root-causes", {
    summary: "Make a root cause of some signals",
    input: NewRootCause,
    response: RootCause,
    operation: createRootCause,
  }),
  change("/api/v1/root-causes/status", {
    summary: "Move a root cause one step on",
    input: RootCauseStep,
    response: RootCause,
    operation: advanceRootCause,
  }),
  change("/api/v1/remediations", {
    summary: "Propose a remediation of a root cause",
    input: NewRemediation,
    response: Remediation,
    operation: createRemediation,
  }),
  change("/api/v1/remediations/status", {
    summary: "Move a remediation one step on",
    input: RemediationStep,
    response: Remediation,
    operation: advanceRemediation,
  }),
];
