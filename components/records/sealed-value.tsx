import type { ReactNode } from "react";
import { Conversation } from "@/components/conversation/conversation";
import { asText, wellFormed } from "@/components/format";
import { readConversation } from "@/lib/formats/conversation";

function Json({ value }: { value: unknown }): ReactNode {
  return (
    <pre className="rounded-lg bg-canvas p-3 text-xs/5 whitespace-pre-wrap wrap-anywhere">
      {asText(value)}
    </pre>
  );
}

export function SealedValue({ value }: { value: unknown }): ReactNode {
  if (typeof value === "string") {
    return (
      <p className="leading-6 whitespace-pre-wrap wrap-anywhere">
        {asText(value) || <span className="text-muted">Empty</span>}
      </p>
    );
  }
  const messages = readConversation(wellFormed(value));
  if (!messages) return <Json value={value} />;
  // A conversation leaves members out, and the reader must be able to see all that was sealed.
  return (
    <>
      <Conversation messages={messages} />
      <details className="mt-2">
        <summary className="text-xs text-muted">As sealed</summary>
        <Json value={value} />
      </details>
    </>
  );
}
