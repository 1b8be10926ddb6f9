import { Plus, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import type { Series } from "@/lib/streams/schemas";

/** With a stream, the forms open ready to add to it. */
export function AddSignalButtons({
  project,
  stream,
  kind,
}: {
  project: string;
  stream?: Series;
  kind?: string;
}): ReactNode {
  const preset = { stream: stream?.streamId, unit: stream?.unit, classification: stream?.classification };
  return (
    <>
      <ButtonLink href={paths.importFile(project, preset)} icon={Upload}>
        Import a file
      </ButtonLink>
      <ButtonLink href={paths.newSignal(project, { ...preset, kind })} icon={Plus} variant="primary">
        Submit a signal
      </ButtonLink>
    </>
  );
}
