import { clsx } from "clsx";
import { FileBadge, ListTree, Radio, type LucideIcon } from "lucide-react";
import type { Route } from "next";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { CARD } from "@/components/ui/card";

interface StepProps {
  icon: LucideIcon;
  title: string;
  links: (false | [title: string, href: Route])[];
  children: ReactNode;
}

function Step({ icon: Icon, title, links, children }: StepProps): ReactNode {
  return (
    <section className={clsx(CARD, "flex flex-col p-5")}>
      <span className="mb-4 self-start rounded-lg bg-accent-soft p-2.5 text-accent">
        <Icon aria-hidden className="size-5" />
      </span>
      <h2 className="text-base font-semibold">{title}</h2>
      <p className="mt-1 mb-5 flex-1 text-muted">{children}</p>
      <div className="flex flex-wrap gap-2">
        {links.map(
          (link) =>
            link && (
              <ButtonLink key={link[0]} href={link[1]}>
                {link[0]}
              </ButtonLink>
            ),
        )}
      </div>
    </section>
  );
}

export function GettingStarted({
  project,
  mayWrite,
  mayAdminister,
}: {
  project: string;
  mayWrite: boolean;
  mayAdminister: boolean;
}): ReactNode {
  return (
    <div className="grid gap-4 md:grid-cols-3">
      <Step
        icon={Radio}
        title="What was known"
        links={[
          mayWrite && ["Import a file", paths.importFile(project)],
          mayWrite && ["Submit a signal", paths.newSignal(project)],
        ]}
      >
        Signals are the numbers, tickets and alerts that your team had in hand. Numbers are charted as
        streams.
      </Step>
      <Step
        icon={ListTree}
        title="What ran"
        links={[
          ["Connect an exporter", paths.traces(project)],
          mayAdminister && ["Create a key", paths.settings(project)],
        ]}
      >
        Point any OpenTelemetry exporter here. Traces open as waterfalls, and can be shared by link.
      </Step>
      <Step
        icon={FileBadge}
        title="What the model said"
        links={[mayWrite && ["Certify an execution", paths.newRecord(project)]]}
      >
        A record seals a prompt, its answer and the signals around it, with a receipt that anyone can verify.
      </Step>
    </div>
  );
}
