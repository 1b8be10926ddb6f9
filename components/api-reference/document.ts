// As much of OpenAPI as our own document uses.
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

export type Content = Record<string, { schema?: Schema }>;

export interface Operation {
  summary: string;
  description: string;
  tags: string[];
  security: unknown[];
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface ApiDocument {
  servers: [{ url: string }];
  tags: { name: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

export type Endpoint = Operation & { method: string; path: string };

export const anchor = (name: string): string => name.toLowerCase().replace(/\W+/g, "-");

export function sectionsOf({ tags, paths }: ApiDocument): { name: string; endpoints: Endpoint[] }[] {
  const all = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      path,
      method: method.toUpperCase(),
    })),
  );
  return tags
    .map(({ name }) => ({ name, endpoints: all.filter((endpoint) => endpoint.tags.includes(name)) }))
    .filter(({ endpoints }) => endpoints.length > 0);
}

/** Capitals stand for what the caller fills in. */
export function exampleCommand(
  { method, path, security, parameters = [], requestBody }: Endpoint,
  server: string,
): string {
  const query = parameters
    .filter((one) => one.in === "query" && one.required)
    .map(({ name }) => `${name}={${name}}`);
  const url = `${path}${query.length > 0 ? "?" : ""}${query.join("&")}`.replace(
    /\{(\w+)\}/g,
    (_, name: string) => name.toUpperCase(),
  );
  const [type] = Object.keys(requestBody?.content ?? {});
  return [
    `curl${method === "GET" ? "" : ` -X ${method}`} '${server}${url}'`,
    security.length > 0 && '-H "Authorization: Bearer $ATTESTARY_API_KEY"',
    type && !type.includes("*") && `-H 'Content-Type: ${type}'`,
    type && "--data-binary @FILE",
  ]
    .filter(Boolean)
    .join(" \\\n  ");
}
