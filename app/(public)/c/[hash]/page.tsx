import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load } from "@/app/_request/load";
import { ErasedRecordView } from "@/components/governance/erased-record";
import { PublishedRecordView } from "@/components/verification/published-record";
import { pageContext } from "@/lib/core/page-context";
import { findErasedPublication } from "@/lib/governance/erased-records";
import { openPublication } from "@/lib/records/open-publication";

export const metadata: Metadata = { title: "Published record" };

export default async function PublishedRecordPage({ params }: PageProps<"/c/[hash]">): Promise<ReactNode> {
  const server = pageContext();
  const hash = decodeSegment((await params).hash);
  // Another project may still have the same record published whole.
  const published = openPublication(server, hash);
  const erased = await load(
    published.then(
      () => undefined,
      () => findErasedPublication(server, hash),
    ),
  );
  if (erased) return <ErasedRecordView erased={erased} trusted={[server.node.keyDocument]} />;
  return <PublishedRecordView published={await load(published)} />;
}
