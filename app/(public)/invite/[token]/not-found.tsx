import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Panel } from "@/components/ui/panel";
import { INVITATION_DAYS } from "@/lib/access/schemas";

export default function InvitationNotFound(): ReactNode {
  return (
    <Panel
      title="This invitation is no longer valid"
      description={`A link works once, for ${INVITATION_DAYS} days. If you have not joined yet, ask for a new one.`}
    >
      <ButtonLink href={paths.signIn()} className="w-full">
        Go to sign-in
      </ButtonLink>
    </Panel>
  );
}
