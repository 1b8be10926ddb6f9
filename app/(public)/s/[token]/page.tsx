import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load } from "@/app/_request/load";
import { SharedView } from "@/components/shares/shared-view";
import { pageContext } from "@/lib/core/page-context";
import { openSharedTrace } from "@/lib/shares/open-share";

export const metadata: Metadata = {
  title: "Shared trace",
  robots: { index: false },
  referrer: "no-referrer",
};

export default async function SharedTracePage({ params }: PageProps<"/s/[token]">): Promise<ReactNode> {
  const { token } = await params;
  const { redacted, expiresAt, ...opening } = await load(openSharedTrace(pageContext(), token));
  return <SharedView opening={opening} source={{ token }} redacted={redacted} expiresAt={expiresAt} />;
}
