import type { ReactNode } from "react";
import { Conversation } from "@/components/conversation/conversation";
import { formatCount } from "@/components/format";
import { Facts } from "@/components/ui/facts";
import type { ModelDetails } from "@/lib/formats/traces/model-details";
import { Attributes, Section } from "./section";

function tokens(count: number | null, part: number | null, partName: string): string {
  if (count === null) return "Not reported";
  return part ? `${formatCount(count)} (${formatCount(part)} ${partName})` : formatCount(count);
}

export function ModelCall({ call }: { call: ModelDetails }): ReactNode {
  const { input, output, parameters, model, requestedModel } = call;
  const absent = [input.length === 0 && "input", output.length === 0 && "output"].filter(Boolean);
  return (
    <>
      <Section title="Conversation">
        {absent.length < 2 && <Conversation messages={[...input, ...output]} />}
        {absent.length > 0 && (
          <p className="text-muted">No {absent.join(" or ")} to show: it was not recorded, or is hidden.</p>
        )}
      </Section>
      <Section title="Model">
        <Facts
          facts={[
            ["Model", model],
            ["Asked for", requestedModel !== model && requestedModel],
            ["Provider", call.provider],
            ["Tokens in", tokens(call.inputTokens, call.cachedTokens, "cached")],
            ["Tokens out", tokens(call.outputTokens, call.reasoningTokens, "reasoning")],
            ["Finish reason", call.finishReason],
            ["Tools offered", call.toolsOffered.join(", ") || null],
          ]}
        />
      </Section>
      <Section title="Parameters" count={Object.keys(parameters).length}>
        <Attributes attributes={parameters} />
      </Section>
    </>
  );
}
