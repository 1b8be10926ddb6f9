import { clsx } from "clsx";
import { Cog, MessageSquareText, Radio, Signature, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { formatDuration } from "@/components/format";
import { Card } from "@/components/ui/card";
import { Time } from "@/components/ui/time";
import { TONES, type Tone } from "@/components/ui/tone";
import type { Moment, Story } from "@/lib/evidence/get-story";
import { MomentContent } from "./moment-content";

const SAID = { word: "Said", icon: MessageSquareText, tone: "accent" } as const;
const KINDS: Record<Moment["kind"], { word: string; icon: LucideIcon; tone: Tone }> = {
  signal: { word: "Known", icon: Radio, tone: "warn" },
  span: { word: "Ran", icon: Cog, tone: "neutral" },
  record: SAID,
  call: SAID,
  erased: SAID,
  review: { word: "Reviewed", icon: Signature, tone: "good" },
};

function sinceStart(ms: number): string {
  if (Math.abs(ms) < 0.001) return "At the start";
  return ms < 0 ? `${formatDuration(-ms)} before` : `+${formatDuration(ms)}`;
}

export function StoryLine({
  project,
  story: { trace, moments },
}: {
  project: string;
  story: Story;
}): ReactNode {
  const start = Date.parse(trace.startedAt);
  const end = start + (trace.durationMs ?? Infinity);
  return (
    <Card padded>
      <ol aria-label="Timeline">
        {moments.map((moment, position) => {
          const { word, icon: Icon, tone } = KINDS[moment.kind];
          // It cannot have been known to a decision that was over by then.
          const cameLater = moment.kind === "signal" && !moment.isSealed && moment.at > end;
          return (
            <li key={position} className="group flex gap-3">
              <div className="flex flex-col items-center">
                <span className={clsx("grid size-7 place-items-center rounded-full", TONES[tone])}>
                  <Icon aria-hidden className="size-3.5" />
                </span>
                <span aria-hidden className="flex-1 border-l border-line-strong group-last:hidden" />
              </div>
              <div className="min-w-0 flex-1 gap-4 pt-1 pb-5 group-last:pb-0 sm:flex">
                <p className="shrink-0 text-xs/5 max-sm:mb-1 sm:w-28">
                  <span className="font-medium">{cameLater ? "Followed" : word}</span>{" "}
                  <span className="text-muted tabular-nums sm:block">{sinceStart(moment.at - start)}</span>
                </p>
                <div className="min-w-0 flex-1">
                  <MomentContent project={project} traceId={trace.traceId} moment={moment} />
                  {moment.kind === "review" && (
                    <p className="mt-1 text-xs text-muted">
                      Signed by the server on their behalf, <Time value={moment.review.signedAt} />
                    </p>
                  )}
                </div>
              </div>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
