import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { Verifier } from "@/components/verification/verifier";
import { pageContext } from "@/lib/core/page-context";

export const metadata: Metadata = { title: "Verify a record" };

export default function VerifyPage(): ReactNode {
  return (
    <div className="mx-auto max-w-3xl">
      <PageHeader
        title="Verify a record"
        description="Find out whether a Certified Execution Record has been changed, and who vouches for it. The check runs in your browser; the record is not uploaded."
      />
      <Verifier serverKeys={pageContext().node.keyDocument} />
    </div>
  );
}
