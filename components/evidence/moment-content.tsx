import type { Route } from "next";
import type { ReactNode } from "react";
import { Conversation } from "@/components/conversation/conversation";
import { asText, formatDuration } from "@/components/format";
import { paths } from "@/components/paths";
import { SealedSignal } from "@/components/records/sealed-signals";
import { Badge } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { VerdictBadge } from "@/components/verification/verdict-banner";
import type { Moment } from "@/lib/evidence/get-story";
import { isUnreported } from "@/lib/formats/cer/bundle";
import { readConversation, type Message } from "@/lib/formats/conversation";
import type { JsonObject } from "@/lib/formats/json";
import { SignOffText } from "./custody";

function Heading({ href, title, children }: { href: Route; title: string; children: ReactNode }): ReactNode {
  return (
    <p className="flex flex-wrap items-center gap-x-2 gap-y-1 wrap-anywhere">
      <Link href={href} className="font-medium hover:underline">
        {title}
      </Link>
      {children}
    </p>
  );
}

function messagesOf(snapshot: JsonObject, member: "input" | "output"): Message[] {
  const value = snapshot[member];
  if (value === undefined || isUnreported(snapshot, member)) return [];
  const role = member === "input" ? "user" : "assistant";
  return readConversation(value) ?? [{ role, parts: [{ type: "text", text: asText(value) }] }];
}

/** Only the last thing asked: each call repeats the conversation so far. */
function Exchange({ input, output }: { input: Message[]; output: Message[] }): ReactNode {
  const messages = [...input.slice(-1), ...output];
  return (
    <div className="mt-2">
      {messages.length > 0 ? (
        <Conversation messages={messages} />
      ) : (
        <p className="text-muted">No input or output to show.</p>
      )}
    </div>
  );
}

export function MomentContent({
  project,
  traceId,
  moment,
}: {
  project: string;
  traceId: string;
  moment: Moment;
}): ReactNode {
  switch (moment.kind) {
    case "signal":
      return (
        <SealedSignal
          signal={moment.signal}
          href={moment.reference && paths.signal(project, moment.reference)}
        >
          <Badge tone={moment.isSealed ? "good" : "neutral"}>
            {moment.isSealed ? "Sealed" : "Sent with the trace"}
          </Badge>
        </SealedSignal>
      );
    case "span": {
      const { spanId, name, service, durationMs, isError } = moment.span;
      return (
        <Heading href={paths.trace(project, traceId, spanId)} title={name || "Unnamed span"}>
          <span className="text-muted">
            {service}, {formatDuration(durationMs)}
          </span>
          {isError && <Badge tone="bad">Failed</Badge>}
        </Heading>
      );
    }
    case "record":
      return (
        <>
          <Heading href={paths.record(project, moment.summary.certificateHash)} title={moment.summary.model}>
            <VerdictBadge verdict={moment.verdict} />
            <code className="text-xs text-muted">{moment.summary.certificateHash.slice(7, 19)}</code>
          </Heading>
          <Exchange
            input={messagesOf(moment.snapshot, "input")}
            output={messagesOf(moment.snapshot, "output")}
          />
        </>
      );
    case "call":
      return (
        <>
          <Heading href={paths.trace(project, traceId, moment.spanId)} title={moment.call.model ?? "A model"}>
            <Badge tone="warn">Not certified</Badge>
          </Heading>
          <Exchange {...moment.call} />
        </>
      );
    case "erased":
      return (
        <Heading href={paths.record(project, moment.certificateHash)} title="A model call">
          <Badge>Record erased</Badge>
          <code className="text-xs text-muted">{moment.certificateHash.slice(7, 19)}</code>
        </Heading>
      );
    case "review":
      return <SignOffText review={moment.review} />;
  }
}
