import { Link2Off } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "@/components/ui/empty-state";

export default function DeadLink(): ReactNode {
  return (
    <EmptyState icon={Link2Off} title="This link does not open a trace" isPage>
      It may have expired or been revoked. Ask whoever sent it for a new one.
    </EmptyState>
  );
}
