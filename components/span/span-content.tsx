import { useMemo, type ReactNode } from "react";
import { Conversation } from "@/components/conversation/conversation";
import { countOf, formatDuration } from "@/components/format";
import { paths } from "@/components/paths";
import { Link } from "@/components/ui/link";
import { LongText } from "@/components/ui/long-text";
import { Notice } from "@/components/ui/notice";
import { firstText, type PlainAttributes } from "@/lib/formats/traces/attributes";
import { NOTES } from "@/lib/formats/traces/conversion";
import { describeBreach } from "@/lib/formats/traces/execution-replay";
import { FullTraceId } from "@/lib/formats/traces/ids";
import { readModelDetails, readToolRun } from "@/lib/formats/traces/model-details";
import { millisBetween, type SpanDetail } from "@/lib/formats/traces/span-views";
import { ModelCall } from "./model-call";
import { Attributes, Section, useSome } from "./section";

function Exception({ attributes }: { attributes: PlainAttributes }): ReactNode {
  const [message, stack] = [
    firstText(attributes, ["exception.message", "error.message"]),
    firstText(attributes, ["exception.stacktrace", "error.stack"]),
  ];
  return (
    <div className="space-y-1 wrap-anywhere">
      <p className="font-medium text-bad">
        {firstText(attributes, ["exception.type", "error.name"]) ?? "Exception"}
      </p>
      {message && (
        <p className="whitespace-pre-wrap">
          <LongText text={message} length={600} />
        </p>
      )}
      {stack && (
        <pre className="rounded-md bg-sunken p-2 text-xs whitespace-pre-wrap">
          <LongText text={stack} length={600} />
        </pre>
      )}
    </div>
  );
}

function Events({ span }: { span: SpanDetail }): ReactNode {
  const [events, more] = useSome(span.events);
  return (
    <Section title="Events" count={span.events.length}>
      {events.map(({ name, timeUnixNano, attributes }, place) => {
        const breach = describeBreach(attributes[NOTES.breach]);
        return (
          <div key={place} className="space-y-1.5 border-l-2 pl-3">
            <p className="wrap-anywhere">
              <span className="font-medium">
                <LongText text={name} length={300} />
              </span>{" "}
              <span className="text-xs text-muted">
                at +{formatDuration(millisBetween(BigInt(span.startTimeUnixNano), BigInt(timeUnixNano)))}
              </span>
            </p>
            {breach && <Notice tone="warn">This step {breach}.</Notice>}
            <Attributes attributes={attributes} />
          </div>
        );
      })}
      {more}
    </Section>
  );
}

function Links({ span, project }: SpanContentProps): ReactNode {
  const [links, more] = useSome(span.links);
  return (
    <Section title="Links" count={span.links.length}>
      {links.map(({ traceId, spanId, attributes }, place) => (
        <div key={place} className="space-y-1.5 border-l-2 pl-3">
          {project && FullTraceId.safeParse(traceId).success && (
            <Link href={paths.trace(project, traceId, spanId)} className="text-link block">
              Open the linked span
            </Link>
          )}
          <Attributes attributes={{ traceId, spanId, ...attributes }} />
        </div>
      ))}
      {more}
    </Section>
  );
}

interface SpanContentProps {
  span: SpanDetail;
  /** Given to a member, who can follow links to other traces. */
  project: string | undefined;
}

/** What the span was about. */
export function SpanStory({ span }: { span: SpanDetail }): ReactNode {
  const [call, toolRun] = useMemo(() => [readModelDetails(span), readToolRun(span)], [span]);
  const thrown = span.events.filter(({ name }) => name === "exception").map(({ attributes }) => attributes);
  const [exceptions, more] = useSome(
    "error.stack" in span.attributes ? [span.attributes, ...thrown] : thrown,
  );
  return (
    <>
      <Section title="Exceptions" count={exceptions.length}>
        {exceptions.map((attributes, place) => (
          <Exception key={place} attributes={attributes} />
        ))}
        {more}
      </Section>
      {call && <ModelCall call={call} />}
      {toolRun && (
        <Section title="Tool">
          <Conversation messages={[toolRun]} />
        </Section>
      )}
    </>
  );
}

/** All that was sent. */
export function SpanContent({ span, project }: SpanContentProps): ReactNode {
  const { attributes, events, links } = span.dropped;
  const dropped = Object.entries({ attribute: attributes, event: events, link: links }).filter(
    ([, count]) => count > 0,
  );
  const { name, version } = span.scope;
  const resource = {
    ...span.resource,
    ...(name && { "otel.scope.name": name }),
    ...(version && { "otel.scope.version": version }),
  };
  return (
    <>
      <Section title="Attributes" count={Object.keys(span.attributes).length}>
        <Attributes attributes={span.attributes} />
      </Section>
      <Events span={span} />
      <Links span={span} project={project} />
      <Section title="Resource" count={Object.keys(resource).length} isOpen={false}>
        <Attributes attributes={resource} />
      </Section>
      {dropped.length > 0 && (
        <p className="border-t px-4 py-3 text-warn">
          The sender dropped {dropped.map(([noun, count]) => countOf(count, noun)).join(", ")}.
        </p>
      )}
    </>
  );
}
