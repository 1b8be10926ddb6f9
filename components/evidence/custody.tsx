import type { ReactNode } from "react";
import { asText } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { Time } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import type { Decision, SignOff } from "@/lib/formats/evidence/review";

const DECISIONS: Record<Decision, [word: string, tone: Tone]> = {
  approve: ["Approved", "good"],
  reject: ["Rejected", "bad"],
  comment: ["Commented", "neutral"],
};

export function SignOffText({
  review: { decision, reviewer, comment, fault },
}: {
  review: SignOff;
}): ReactNode {
  // What a spoiled sign-off says is not evidence of anything.
  if (fault) {
    return (
      <Notice tone="bad" title="This sign-off fails verification">
        {fault}
      </Notice>
    );
  }
  const [word, tone] = DECISIONS[decision];
  return (
    <>
      <p className="flex flex-wrap items-center gap-2 wrap-anywhere">
        <Badge tone={tone}>{word}</Badge>
        <span className="font-medium">
          {reviewer.kind === "key" ? `The key “${asText(reviewer.name)}”` : asText(reviewer.name)}
        </span>
      </p>
      {comment && <p className="mt-1.5 whitespace-pre-wrap wrap-anywhere">{asText(comment)}</p>}
    </>
  );
}

/** `children` goes beneath the chain. */
export function Custody({ reviews, children }: { reviews: SignOff[]; children?: ReactNode }): ReactNode {
  return (
    <Card
      title="Chain of custody"
      description="The server signs each sign-off on the reviewer’s behalf, ties it to the one before, and logs it."
    >
      {reviews.length === 0 ? (
        <p className="p-4 text-muted">Nobody has signed this record off.</p>
      ) : (
        <ol aria-label="Sign-offs" className="divide-y">
          {reviews.map((review, position) => (
            <li key={position} className="flex break-inside-avoid flex-wrap gap-x-4 gap-y-1 px-4 py-3">
              <div className="min-w-0 flex-1 basis-56">
                <SignOffText review={review} />
              </div>
              <p className="text-xs text-muted sm:text-right">
                <Time value={review.signedAt} />
                <code className="ml-2 sm:block">{review.hash.slice(7, 19)}</code>
              </p>
            </li>
          ))}
        </ol>
      )}
      {children}
    </Card>
  );
}
