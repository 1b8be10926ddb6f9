import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load } from "@/app/_request/load";
import { PublishedRecordView } from "@/components/verification/published-record";
import { pageContext } from "@/lib/core/page-context";
import { openPublication } from "@/lib/records/open-publication";

export const metadata: Metadata = { title: "Published record" };

export default async function PublishedRecordPage({ params }: PageProps<"/c/[hash]">): Promise<ReactNode> {
  return (
    <PublishedRecordView
      published={await load(openPublication(pageContext(), decodeSegment((await params).hash)))}
    />
  );
}
