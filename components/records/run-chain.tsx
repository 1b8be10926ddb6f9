import { clsx } from "clsx";
import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { countOf } from "@/components/format";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import type { ErasedStep } from "@/lib/evidence/erased-steps";
import { breakBefore, isChained } from "@/lib/formats/cer/run";
import type { RecordSummary } from "@/lib/records/schemas";

interface RunChainProps {
  project: string;
  kept: RecordSummary[];
  erased: ErasedStep[];
  /** The hash of the record whose page this is. */
  current: string;
}

type Step = Pick<RecordSummary, "certificateHash" | "stepIndex" | "prevStepHash" | "inputPreview" | "model">;

/** What an erased step followed went with its content, so only its number and the next step's link are checked. */
function inOrder(kept: RecordSummary[], erased: ErasedStep[]): Step[] {
  const place = ({ stepIndex }: { stepIndex: number | null }): number => stepIndex ?? Number.MAX_SAFE_INTEGER;
  return [...kept, ...erased.filter(({ stepIndex }) => stepIndex !== null)]
    .sort((a, b) => place(a) - place(b))
    .map((step, position, all) => ({
      inputPreview: "Erased",
      model: "",
      prevStepHash: all[position - 1]?.certificateHash ?? null,
      ...step,
    }));
}

export function RunChain({ project, kept, erased, current }: RunChainProps): ReactNode {
  const steps = inOrder(kept, erased);
  const isChain = steps.some(isChained);
  const breaks = steps.map((step, position) =>
    isChain ? breakBefore(step, steps[position - 1]) : undefined,
  );
  const breakCount = breaks.filter(Boolean).length;
  const state = !isChain ? (
    <Badge>Not chained</Badge>
  ) : breakCount > 0 ? (
    <Badge tone="bad">{countOf(breakCount, "break")}</Badge>
  ) : (
    <Badge tone="good">Unbroken</Badge>
  );
  return (
    <Card title={`Run of ${countOf(steps.length, "step")}`} actions={state} padded>
      <ol aria-label="Steps of the run">
        {steps.map(({ certificateHash, stepIndex, inputPreview, model }, position) => (
          <li key={certificateHash}>
            {breaks[position] ? (
              <p className="flex items-center gap-3.5 py-2 pl-1.5 font-medium text-bad">
                <Unlink aria-hidden className="size-4 shrink-0" />
                {breaks[position]}
              </p>
            ) : (
              position > 0 && <div aria-hidden className="ml-3.5 h-3 border-l border-line-strong" />
            )}
            <Link
              href={paths.record(project, certificateHash)}
              aria-current={certificateHash === current ? "page" : undefined}
              className="group flex items-center gap-2"
            >
              <span
                className={clsx(
                  "grid h-7 min-w-7 shrink-0 place-items-center rounded-full px-1 text-xs font-medium",
                  certificateHash === current ? "bg-solid text-on-solid" : "border border-line-strong",
                )}
              >
                {stepIndex ?? "–"}
              </span>
              <span className="flex-1 truncate group-hover:underline">
                {inputPreview || "No input shown"}
              </span>
              <span className="max-w-32 truncate text-xs text-muted">{model}</span>
            </Link>
          </li>
        ))}
      </ol>
    </Card>
  );
}
