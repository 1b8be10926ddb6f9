import { expect, test } from "vitest";
import { readConversation } from "./conversation";

const LOOKUP = [
  { type: "text", text: "One moment." },
  { type: "toolCall", name: "get_order", arguments: "7" },
];

test.each([
  [
    "OpenAI",
    {
      content: "One moment.",
      tool_calls: [{ type: "function", function: { name: "get_order", arguments: "7" } }],
    },
  ],
  [
    "Anthropic",
    {
      content: [
        { type: "text", text: "One moment." },
        { type: "tool_use", name: "get_order", input: "7" },
      ],
    },
  ],
  [
    "GenAI",
    {
      parts: [
        { type: "text", content: "One moment." },
        { type: "tool_call", name: "get_order", arguments: "7" },
      ],
    },
  ],
])("%s's shape is read, alone or in a list", (_name, fields) => {
  const message = { role: "assistant", ...fields };
  for (const value of [message, [message], { messages: [message] }]) {
    expect(readConversation(value)).toEqual([{ role: "assistant", parts: LOOKUP }]);
  }
});

test.each([["text"], [[]], [{ a: 1 }], [[{ role: "user" }, 1]]])("%j is no conversation", (value) => {
  expect(readConversation(value)).toBeUndefined();
});
