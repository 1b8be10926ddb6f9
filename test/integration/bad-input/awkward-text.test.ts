// NUL, a lone surrogate and long texts, in every place that takes text.
import { request as httpRequest } from "node:http";
import { describe, expect, test } from "vitest";
import { providePageContext } from "@/lib/core/page-context";
import { contentHash } from "@/lib/formats/cer/canonical";
import { sealCer } from "@/lib/formats/cer/seal";
import { findActions } from "../../support/actions";
import { AWKWARD_TEXTS, pathsIn, URL_TEXTS, valueAt, withValue } from "../../support/mutations";
import { request } from "../../support/next-headers";
import { startApi } from "../../support/server";
import { requestFor, routeTable } from "../route-access/table";
import { DOCUMENTS, readBack, WEBHOOKS } from "./documents";
import { CSV } from "./files";
import { formTable } from "./forms";

const {
  newProject,
  anonymous,
  url,
  context: server,
} = await startApi({ ATTESTARY_SIGN_INS_PER_MINUTE: "1000" });

const TEXTS = Object.entries(AWKWARD_TEXTS);
const textPaths = (value: unknown) =>
  pathsIn(value).filter((path) => typeof valueAt(value, path) === "string");

describe("every route", async () => {
  const project = await newProject();
  const TABLE = await routeTable(project);
  const document = (await anonymous.get("/api/openapi.json")).body;

  /** The paths of all the texts that a JSON Schema allows. */
  function fieldsOf(schema, path: string[] = []): string[][] {
    if (schema.$ref) return fieldsOf(valueAt(document, schema.$ref.split("/").slice(1)), path);
    if ([schema.type].flat().includes("string")) return [path];
    return [
      ...Object.entries(schema.properties ?? {}).flatMap(([key, member]) => fieldsOf(member, [...path, key])),
      ...(schema.items ? fieldsOf(schema.items, [...path, "0"]) : []),
      // A choice of whole formats is for the documents below.
      ...(path.length > 0 ? (schema.anyOf ?? schema.oneOf ?? []) : []).flatMap((one) => fieldsOf(one, path)),
    ];
  }

  test.each(Object.entries(TABLE))("%s", async (route, { ids = [], body, query = "", before }) => {
    const [method, pattern] = route.split(" ");
    const { parameters = [], requestBody } = document.paths[pattern][method];
    const faults = [];
    async function call(what: string, change) {
      const asked = requestFor(
        route,
        { ids: change.ids ?? ids, query: `${change.query ?? ""}&${query}` },
        project.slug,
      );
      const { status } = await project.send(asked.method, asked.path, change.body ?? body);
      if (status >= 500) faults.push(what);
    }
    await before?.();

    for (const [name, text] of URL_TEXTS) {
      for (const at of ids.keys()) await call(`id ${at}: ${name}`, { ids: ids.with(at, text) });
      for (const parameter of parameters.filter((one) => one.in === "query")) {
        const given = `${parameter.name}=${text}`;
        const isImport = requestBody?.content["text/csv"];
        const table = { query: `${given}&stream=a.b:c&valueColumn=value`, body: CSV };
        await call(`${parameter.name}: ${name}`, isImport ? table : { query: given });
        if (route === "get /api/v1/signals" && parameter.name !== "kind")
          for (const kind of ["operational", "context"])
            await call(`${kind} ${parameter.name}: ${name}`, { query: `${given}&kind=${kind}` });
      }
    }

    // A cursor is JSON in base64, so it can carry any text.
    if (parameters.some(({ name }) => name === "cursor")) {
      const [time, uuid] = ["2026-03-01T12:00:00Z", crypto.randomUUID()];
      for (const text of [AWKWARD_TEXTS.NUL, "9".repeat(40), 2 ** 53 - 1])
        for (const position of [
          text,
          [text],
          [time, text],
          ["1", text],
          [1, text],
          [text, "a"],
          [time, uuid, text],
        ]) {
          const cursor = Buffer.from(JSON.stringify(position)).toString("base64url");
          await call(`cursor: ${JSON.stringify(position)}`, { query: `cursor=${cursor}` });
        }
    }

    const schema = requestBody?.content["application/json"]?.schema;
    const fields =
      schema && typeof body === "object" ? fieldsOf(schema).filter((path) => path.length > 0) : [];
    for (const path of new Map(fields.map((one) => [one.join("."), one])).values())
      for (const [name, text] of TEXTS)
        await call(`${path.join(".")}: ${name}`, { body: withValue(body, path, text) });
    expect(faults).toEqual([]);
  });

  test("the headers that are read, and the project of a session", async () => {
    const HEADERS = [
      ...["authorization", "cookie", "origin", "sec-fetch-site", "host", "x-forwarded-for", "x-request-id"],
      ...["content-type", "content-encoding", "accept", "if-none-match", "traceparent"],
      ...["ce-id", "ce-source", "ce-type", "ce-subject", "ce-time", "ce-traceparent"],
    ];
    const PREFIXES = {
      authorization: `Bearer ${project.key.slice(0, 12)}`,
      cookie: "better-auth.session_token=",
    };
    const cookie = await project.sessionAs("admin");
    const { data, datacontenttype: _type, ...attributes } = DOCUMENTS.observation.make(0);
    const binaryMode = Object.fromEntries(
      Object.entries(attributes).map(([name, value]) => [`ce-${name}`, value]),
    );
    // Not `fetch`, which keeps some of these headers to itself.
    const post = (slug: string, headers = {}) =>
      new Promise((resolve, reject) => {
        const all = { ...binaryMode, "ce-id": crypto.randomUUID(), cookie, origin: url, ...headers };
        httpRequest(
          `${url}/api/v1/signals?project=${slug}`,
          { method: "POST", headers: all, agent: false, setHost: !("host" in headers) },
          (response) => resolve(response.resume().statusCode),
        )
          .on("error", reject)
          .end(JSON.stringify(data));
      });

    expect(await post(project.slug)).toBe(200);
    for (const [, text] of [...URL_TEXTS, ["not UTF-8", "a\xff\xfeb"]]) {
      expect(await post(text)).toBe(404);
      for (const name of HEADERS)
        expect(await post(project.slug, { [name]: (PREFIXES[name] ?? "") + text }), name).toBeLessThan(500);
    }
    expect((await readBack(project, "observation")).failed).toEqual([]);
  });
});

/** Another system's payload is mapped to a signal, and only in part. */
const isMapped = (name: string) => name in WEBHOOKS || ["SARIF", "ASFF"].includes(name);
/** Fields that say how to read others, that only fill a trace's summary, or that sealing writes anew. */
const NOT_KEPT =
  /^(Zipkin .*kind|Jaeger .*(processID|refType|type)|Ereo metadata\.(method|pathname)|sealed record (?!snapshot|meta|createdAt)\w+|sealed record .*Hash):/;

test.each(Object.entries(DOCUMENTS))(
  "%s: text is refused, or comes back unchanged",
  async (format, { path, kind, make }) => {
    const project = await newProject();
    const [faults, kept] = [[], []];
    let number = 0;
    for (const field of textPaths(make(0)))
      for (const [name, text] of TEXTS) {
        const [what, marked] = [`${field.join(".")}: ${name}`, `${++number}x${text}`];
        const edited = withValue(make(number), field, marked);
        const { status, body } = await project.post(
          path,
          format === "sealed record" ? resealed(edited) : edited,
        );
        if (status >= 500) faults.push(what);
        const hasRemarks = body.rejectedCount > 0 || body.warnings?.length > 0 || body.partialSuccess;
        if (status < 300 && !hasRemarks && !isMapped(format) && !NOT_KEPT.test(`${format} ${what}`))
          kept.push([what, marked]);
      }
    const { text, failed } = await readBack(project, kind);
    const changed = kept.filter(([, marked]) => !text.includes(JSON.stringify(marked).slice(1, -1)));
    expect({ faults, failed, changed: changed.map(([what]) => what) }).toEqual({
      faults: [],
      failed: [],
      changed: [],
    });
    expect(kept.length > 0).toBe(!isMapped(format));
  },
);

/** With other text it is only a broken record, until its hashes are made again. */
function resealed({ snapshot, ...bundle }) {
  const hashes = { inputHash: contentHash(snapshot.input), outputHash: contentHash(snapshot.output) };
  return sealCer({ ...snapshot, ...hashes }, bundle);
}

describe("every server action", async () => {
  providePageContext(server);
  const { actions } = await findActions();
  const project = await newProject();
  const FORMS = await formTable(project);
  request.cookie = await project.sessionAs("admin");

  test.each(actions)("%s", async (name, action) => {
    expect(FORMS).toHaveProperty(name);
    if (/signOut|changePassword/.test(name)) request.cookie = await project.sessionAs("admin");
    const faults = [];
    let number = 0;
    for (const path of textPaths(FORMS[name](0)))
      for (const [what, text] of TEXTS) {
        const { errors } = await action(...withValue(FORMS[name](++number), path, text));
        if (/went wrong|signed out/.test(errors?.[""] ?? "")) faults.push(`${path.join(".")}: ${what}`);
      }
    expect(faults).toEqual([]);
  });
});
