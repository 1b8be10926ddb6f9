import type { ReactNode } from "react";
import { asText, asWords, countOf } from "@/components/format";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import type { SignalDetail } from "@/lib/triage/schemas";
import { OutsideLink } from "./outside-link";

const LONGEST_SHOWN = 100_000;

export function SignalFacts({ project, detail }: { project: string; detail: SignalDetail }): ReactNode {
  const { signal, timesSeen, lastSeenAt, rootCause, receivedText } = detail;
  const { source, domain, tags = [], entities = [], metadata } = signal;
  const filterLink = (name: "source" | "domain" | "tag", value: string): ReactNode => (
    <Link key={value} href={paths.operationalSignals(project, { [name]: value })} className="mr-2 text-link">
      {value}
    </Link>
  );
  return (
    <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <div className="space-y-5">
        <Card title="Description" padded>
          <p dir="auto" className="whitespace-pre-wrap wrap-anywhere">
            {signal.description ?? <span className="text-muted">None was given.</span>}
          </p>
        </Card>
        {metadata && (
          <Card title="Metadata" padded>
            <CodeBlock label="metadata" code={asText(metadata)} />
          </Card>
        )}
        {receivedText !== null && (
          <Card padded>
            <details>
              <summary className="font-semibold">
                As received{receivedText.length > LONGEST_SHOWN && " (its start)"}
              </summary>
              <div className="mt-3">
                <CodeBlock
                  label="text as received"
                  code={receivedText.slice(0, LONGEST_SHOWN).toWellFormed()}
                />
              </div>
            </details>
          </Card>
        )}
      </div>
      <Card title="Facts" padded>
        <Facts
          facts={[
            ["Type", asWords(signal.type)],
            [
              "Root cause",
              rootCause ? (
                <Link href={paths.rootCause(project, rootCause.id)} className="text-link">
                  {rootCause.title}
                </Link>
              ) : (
                signal.root_cause_id
              ),
            ],
            ["Observed", <Time key="observed" value={signal.observed_at} />],
            [
              "Seen",
              <>
                {timesSeen === 1 ? "Once, on" : `${countOf(timesSeen, "time")}, last on`}{" "}
                <Time value={lastSeenAt} />
              </>,
            ],
            [
              "Source",
              <>
                {filterLink("source", source.name)}
                {source.external_id}
              </>,
            ],
            ["Status there", typeof metadata?.source_status === "string" && metadata.source_status],
            ["Link", source.url ? <OutsideLink url={source.url} /> : null],
            ["Domain", filterLink("domain", domain.name)],
            ["Team", domain.team],
            [
              "Entities",
              entities.length > 0 &&
                entities.map(({ type, name }, index) => (
                  <p key={index}>
                    <span className="text-muted">{type}</span> {name}
                  </p>
                )),
            ],
            ["Tags", tags.length > 0 && [...new Set(tags)].map((tag) => filterLink("tag", tag))],
            ["Id", <Identifier key="id" value={signal.id} label="id" />],
            [
              "Fingerprint",
              <code key="fingerprint" className="text-xs">
                {signal.fingerprint}
              </code>,
            ],
          ]}
        />
      </Card>
    </div>
  );
}
