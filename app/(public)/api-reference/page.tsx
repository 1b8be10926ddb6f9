import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ApiReference } from "@/components/api-reference/api-reference";
import type { ApiDocument } from "@/components/api-reference/document";
import { pageContext } from "@/lib/core/page-context";

export const metadata: Metadata = { title: "API reference" };

export default function ApiReferencePage(): ReactNode {
  return <ApiReference document={pageContext().describeApi() as ApiDocument} />;
}
