import { clsx } from "clsx";
import { ShieldCheck, ShieldEllipsis, ShieldQuestionMark, ShieldX, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { TONES, type Tone } from "@/components/ui/tone";
import type { Verdict, Verification } from "@/lib/formats/verification/result";

export const VERDICTS: Record<
  Verdict,
  { title: string; tone: Tone; icon: LucideIcon; meaning: string; advice: string }
> = {
  verified: {
    title: "Verified",
    tone: "good",
    icon: ShieldCheck,
    meaning: "The hashes are right, and a trusted key signed this very record.",
    advice:
      "This shows that the signer saw exactly this record at that time. It does not show that the model really said it.",
  },
  intact: {
    title: "Intact",
    tone: "warn",
    icon: ShieldEllipsis,
    meaning: "The hashes are right, but no trusted key vouches for them.",
    advice:
      "To know that it is the original, trust its signer’s keys or compare its hash with one that you got another way.",
  },
  failed: {
    title: "Failed",
    tone: "bad",
    icon: ShieldX,
    meaning: "A hash or signature is wrong, or the record is malformed.",
    advice: "Do not rely on this copy. Ask for the original.",
  },
  unsupported: {
    title: "Unsupported",
    tone: "neutral",
    icon: ShieldQuestionMark,
    meaning: "A kind of record that cannot be checked here.",
    advice: "Use a verifier that knows this kind of record.",
  },
};

export function VerdictBadge({ verdict }: { verdict: Verdict }): ReactNode {
  return <Badge tone={VERDICTS[verdict].tone}>{VERDICTS[verdict].title}</Badge>;
}

export function VerdictBanner({ verification }: { verification: Verification }): ReactNode {
  const { title, tone, icon: Icon, advice } = VERDICTS[verification.verdict];
  return (
    <section
      aria-label="Verdict"
      className={clsx("flex gap-3.5 rounded-xl border border-current/20 p-4", TONES[tone])}
    >
      <Icon aria-hidden className="size-7 shrink-0" />
      <div className="min-w-0 wrap-anywhere">
        <h2 className="text-lg font-semibold tracking-tight">{title}</h2>
        <p className="text-ink">{verification.summary}</p>
        {verification.kind === "record" && <p className="mt-1 text-muted">{advice}</p>}
      </div>
    </section>
  );
}
