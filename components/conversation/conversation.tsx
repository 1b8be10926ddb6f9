import { clsx } from "clsx";
import type { ReactNode } from "react";
import { asText, asWords } from "@/components/format";
import { LongText } from "@/components/ui/long-text";
import type { Message, MessagePart } from "@/lib/formats/conversation";

/** Instructions are long and the same on every call, so they must not push the exchange out of sight. */
const SHOWN_LENGTH = { instructions: 400, message: 4000 };

function Aside({ title, value }: { title: string; value: unknown }): ReactNode {
  return (
    <div className="rounded-md border bg-surface px-2.5 py-1.5 text-xs">
      <p className="font-medium text-muted">{title}</p>
      <pre className="whitespace-pre-wrap">
        <LongText text={asText(value)} length={1500} />
      </pre>
    </div>
  );
}

function Part({ part, length }: { part: MessagePart; length: number }): ReactNode {
  switch (part.type) {
    case "text":
      return (
        <p className="leading-6 whitespace-pre-wrap">
          <LongText text={part.text} length={length} />
        </p>
      );
    case "reasoning":
      return (
        <p className="leading-6 whitespace-pre-wrap text-muted italic">
          <LongText text={part.text} length={length} />
        </p>
      );
    case "toolCall":
      return <Aside title={`Calls ${part.name}`} value={part.arguments} />;
    case "toolResult":
      return <Aside title="Tool result" value={part.result} />;
    case "other":
      return <Aside title="Other content" value={part.value} />;
  }
}

export function Conversation({ messages }: { messages: Message[] }): ReactNode {
  return (
    <ol aria-label="Conversation" className="space-y-2 wrap-anywhere">
      {messages.map(({ role, parts }, position) => (
        <li
          key={position}
          className={clsx(
            "space-y-1.5 rounded-lg px-3 py-2",
            role === "assistant" ? "bg-accent-soft" : "bg-sunken",
          )}
        >
          <p className="text-xs font-medium text-muted">{asWords(role)}</p>
          {parts.map((part, partPosition) => (
            <Part
              key={partPosition}
              part={part}
              length={role === "system" ? SHOWN_LENGTH.instructions : SHOWN_LENGTH.message}
            />
          ))}
        </li>
      ))}
    </ol>
  );
}
