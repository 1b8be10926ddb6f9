import { ChevronRight, Download } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { DownloadLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { PageHeader } from "@/components/ui/page-header";
import type { Tone } from "@/components/ui/tone";
import {
  anchor,
  exampleCommand,
  sectionsOf,
  type ApiDocument,
  type Content,
  type Endpoint,
  type Schema,
} from "./document";
import { Members, TypeName } from "./schema-view";

const METHOD_TONES: Record<string, Tone> = { GET: "accent", POST: "good", DELETE: "bad" };

/** The anchor is inside, because a browser opens whatever hides the target of a link. */
function Disclosure({
  id,
  summary,
  children,
}: {
  id: string;
  summary: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <details className="group not-last:border-b">
      <summary className="flex list-none items-center gap-3 px-4 py-2.5 -outline-offset-2 hover:bg-sunken/60">
        {summary}
        <ChevronRight aria-hidden className="ml-auto size-4 shrink-0 text-muted group-open:rotate-90" />
      </summary>
      <div id={id} className="space-y-4 px-4 pt-1 pb-4">
        {children}
      </div>
    </details>
  );
}

function Bodies({ title, content = {} }: { title: string; content: Content | undefined }): ReactNode {
  return Object.entries(content).map(([type, { schema = {} }]) => (
    <div key={type}>
      <h3 className="font-semibold">
        {title}{" "}
        <span className="ml-1.5 text-xs font-normal text-muted">
          {type}: <TypeName schema={schema} />
        </span>
      </h3>
      <Members schema={schema} />
    </div>
  ));
}

function EndpointView({ endpoint, server }: { endpoint: Endpoint; server: string }): ReactNode {
  const { method, path, summary, description, parameters = [], requestBody, responses } = endpoint;
  const asMembers: Schema = {
    properties: Object.fromEntries(
      parameters.map((one) => [one.name, { description: one.description, ...one.schema }]),
    ),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  const heading = (
    <>
      <span className="flex w-15 shrink-0">
        <Badge tone={METHOD_TONES[method] ?? "warn"}>{method}</Badge>
      </span>
      <span className="grid min-w-0 flex-1 items-center gap-x-4 xl:grid-cols-[2fr_3fr]">
        <code className="text-xs font-medium wrap-anywhere">
          {path.split(/(?=\/)/).map((segment, position) => (
            <Fragment key={position}>
              <wbr />
              {segment}
            </Fragment>
          ))}
        </code>
        <span className="text-muted">{summary}</span>
      </span>
    </>
  );
  return (
    <Disclosure id={anchor(`${method} ${path}`)} summary={heading}>
      <p>{description}</p>
      <CodeBlock label={`command for ${method} ${path}`} code={exampleCommand(endpoint, server)} />
      {parameters.length > 0 && (
        <div>
          <h3 className="font-semibold">Parameters</h3>
          <Members schema={asMembers} />
        </div>
      )}
      <Bodies title="Body" content={requestBody?.content} />
      <Bodies title="Answer" content={responses[200]?.content} />
    </Disclosure>
  );
}

export function ApiReference({ document }: { document: ApiDocument }): ReactNode {
  const sections = sectionsOf(document);
  const [{ url }] = document.servers;
  const types = Object.entries(document.components.schemas).sort(([a], [b]) => a.localeCompare(b, "en"));
  return (
    <>
      <PageHeader
        title="API reference"
        description={
          <>
            Send a key to <code>{url}</code> as <code>Authorization: Bearer KEY</code>. A refusal is an{" "}
            <TypeName schema={{ $ref: "Error" }} />, unless the route’s protocol has its own.
          </>
        }
        actions={
          <DownloadLink href="/api/openapi.json" filename="openapi.json" icon={Download}>
            OpenAPI 3.1
          </DownloadLink>
        }
      />
      <div className="grid items-start gap-6 md:grid-cols-[10rem_minmax(0,1fr)]">
        <nav aria-label="Sections" className="flex flex-wrap gap-0.5 md:sticky md:top-6 md:flex-col">
          {[...sections.map(({ name }) => name), "Types"].map((name) => (
            <a
              key={name}
              href={`#${anchor(name)}`}
              className="rounded-md px-2.5 py-1.5 font-medium text-muted hover:bg-sunken hover:text-ink"
            >
              {name}
            </a>
          ))}
        </nav>
        <div className="min-w-0 space-y-4">
          {sections.map(({ name, endpoints }) => (
            <Card key={name} title={<span id={anchor(name)}>{name}</span>}>
              {endpoints.map((endpoint) => (
                <EndpointView key={endpoint.method + endpoint.path} endpoint={endpoint} server={url} />
              ))}
            </Card>
          ))}
          <Card title={<span id="types">Types</span>}>
            {types.map(([name, schema]) => (
              <Disclosure
                key={name}
                id={anchor(`type ${name}`)}
                summary={<code className="text-xs font-medium">{name}</code>}
              >
                <p className="text-muted">{schema.description ?? <TypeName schema={schema} />}</p>
                <Members schema={schema} />
              </Disclosure>
            ))}
          </Card>
        </div>
      </div>
    </>
  );
}
