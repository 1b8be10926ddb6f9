import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export function NotFound(): ReactNode {
  return (
    <EmptyState
      icon={SearchX}
      title="There is nothing here"
      isPage
      action={<ButtonLink href={paths.home}>Go to the dashboard</ButtonLink>}
    >
      The page does not exist, or your role does not let you see it.
    </EmptyState>
  );
}
