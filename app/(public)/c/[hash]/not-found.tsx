import { EyeOff } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function NotPublished(): ReactNode {
  return (
    <EmptyState
      icon={EyeOff}
      title="No record is published under this hash"
      isPage
      action={<ButtonLink href={paths.verify}>Verify a file</ButtonLink>}
    >
      Records are private until their team publishes them. If you were sent the record as a file, you can
      check that instead.
    </EmptyState>
  );
}
