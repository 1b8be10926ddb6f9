// A record's sign-offs, in order: each a logged envelope that names the one before it.
import type { KeyDocument } from "../cer/key-document";
import { Review, type SignOff } from "../evidence/review";
import { isObject } from "../json";
import { examineLoggedEnvelope } from "./examine-logged";

/** Each item is `{payload, meta, _signature, logProof}`. The chains of several records may be mixed. */
export function examineReviews(items: unknown[], trusted: readonly KeyDocument[]): SignOff[] {
  const latest = new Map<string, string>();
  return items.map((item) => {
    const whole = isObject(item) ? item : {};
    const meta = isObject(whole.meta) ? whole.meta : {};
    const { verdict, summary, certificateHash: hash } = examineLoggedEnvelope(whole, "review", { trusted });
    const { data: review } = Review.safeParse(whole.payload);
    const followsOn = meta.parentId === latest.get(review?.certificateHash ?? "");
    latest.set(review?.certificateHash ?? "", hash ?? "");

    const faults = [
      (verdict === "failed" || verdict === "unsupported") && summary,
      !review && "It is not a sign-off.",
      !followsOn && "It does not follow the sign-off before it.",
    ];
    return {
      ...(review ?? UNREADABLE),
      hash: hash ?? "",
      signedAt: typeof meta.createdAt === "string" ? meta.createdAt : "",
      fault: faults.find(Boolean) || null,
    };
  });
}

const UNREADABLE: Review = {
  type: Review.shape.type.value,
  certificateHash: "",
  decision: "comment",
  comment: "",
  reviewer: { kind: "", name: "Unknown" },
  notice: "",
};
