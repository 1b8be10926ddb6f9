import { expect, onTestFinished, test, vi } from "vitest";
import { plainAttributes } from "@/lib/formats/traces/attributes";
import { ticket } from "@/test/support/builders";
import * as sdk from "../index";
import { startTracing } from "../node";

const [TRACE_ID, CALLER] = ["0af7651916cd43dd8448eb211c80319d", "b7ad6b7169203331"];

function collectSpans() {
  const spans = [];
  function sendTrace({ resourceSpans }) {
    const [span] = resourceSpans[0].scopeSpans[0].spans;
    spans.push({ ...span, attributes: plainAttributes(span.attributes) });
  }
  onTestFinished(startTracing({ sendTrace }, { serviceName: "test" }));
  return spans;
}

test("with tracing off, a helper only runs the work", async () => {
  const [attributes, onResult, promise] = [vi.fn(), vi.fn(), Promise.resolve(1)];
  expect(sdk.withSpan("a", () => promise, { attributes, onResult })).toBe(promise);
  await promise;
  expect([attributes.mock.calls, onResult.mock.calls]).toEqual([[], []]);
  const response = await sdk.traceHandler(() => new Response())(new Request("http://shop.test/"));
  expect(response.headers.has("server-timing")).toBe(false);
});

test("a request continues its caller's trace through every layer", async () => {
  const spans = collectSpans();
  const handler = sdk.traceHandler(async () => {
    await sdk.traceRoute(async () => ({ pattern: "/orders/:id" }));
    sdk.traceAuth("session", () => null);
    await sdk.traceLoader("order", async () => sdk.recordCache("get", "order", false));
    await sdk.traceQuery("SELECT *\n  from orders", () => ({ then: (resolve) => resolve({ rows: [1, 2] }) }));
    sdk.traceForm("refund", () => sdk.recordValidation({ amount: "is required" }));
    sdk.traceSignalBatch("cart", () => sdk.recordSignalUpdate("total"));
    for (const helper of [sdk.traceRpc, sdk.traceHydration, sdk.traceBuild]) helper("x", () => {});
    const { metadata } = sdk.createOperationalSignal(ticket({ metadata: undefined }));
    const { snapshot } = sdk.certifyDecision({ model: "m", input: "i", output: "o" });
    return Response.json([
      snapshot.traceId,
      sdk.createObservation({ stream_id: "s", value: 1 }).traceparent,
      metadata,
    ]);
  });
  const headers = { traceparent: `00-${TRACE_ID}-${CALLER}-01` };
  const response = await handler(new Request("http://shop.test/orders/7?secret=1", { headers }));

  const request = spans.pop();
  const own = `00-${TRACE_ID}-${request.spanId}-01`;
  expect(request).toMatchObject({
    name: "GET /orders/:id",
    traceId: TRACE_ID,
    parentSpanId: CALLER,
    kind: 2,
  });
  expect(JSON.stringify(request)).not.toContain("secret");
  expect(response.headers.get("server-timing")).toBe(`traceparent;desc="${own}"`);
  expect(await response.json()).toEqual([TRACE_ID, own, { traceparent: own }]);
  expect(new Set(spans.map(({ parentSpanId }) => parentSpanId))).toEqual(new Set([request.spanId]));
  expect(
    spans.map(({ name, attributes, events }) =>
      [attributes["ereo.layer"], name, ...events.map(({ name }) => name)].join(" "),
    ),
  ).toEqual([
    "routing route.match",
    "auth auth:session",
    "data loader:order cache.get",
    "database db.select",
    "forms form:refund form.validation",
    "signals signals:cart signal.update",
    "rpc rpc:x",
    "islands hydrate:x",
    "build build:x",
  ]);
  expect(spans[1].attributes["auth.result"]).toBe("denied");
  expect(spans[3].attributes).toMatchObject({ "db.statement": "SELECT * from orders", "db.row_count": 2 });
});

test("an error fails its span and is thrown on", async () => {
  const spans = collectSpans();
  const error = new RangeError("no");
  expect(() =>
    sdk.traceRpc("now", () => {
      throw error;
    }),
  ).toThrow(error);
  await expect(sdk.traceRpc("later", () => Promise.reject(error))).rejects.toBe(error);
  await expect(sdk.traceHandler(() => Promise.reject(error))(new Request("http://shop.test/"))).rejects.toBe(
    error,
  );
  sdk.recordError(error, "startup");
  expect(spans).toMatchObject(
    ["rpc", "rpc", "request", "errors"].map((layer) => ({
      status: { code: 2, message: "no" },
      attributes: { "ereo.layer": layer, "error.type": "RangeError" },
    })),
  );
});
