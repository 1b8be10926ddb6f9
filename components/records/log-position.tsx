import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Link } from "@/components/ui/link";
import { parseCheckpoint } from "@/lib/formats/log/checkpoint";
import type { InclusionProof } from "@/lib/formats/log/proof";

export function LogPosition({ project, proof }: { project: string; proof: InclusionProof }): ReactNode {
  const checkpoint = parseCheckpoint(proof.checkpoint);
  if (!checkpoint.ok) return null;
  const { origin, size } = checkpoint.value;
  return (
    <Card title="Place in the log" padded>
      <Facts
        facts={[
          ["Position", `Entry ${formatCount(proof.index + 1)} of ${formatCount(size)}`],
          [
            "Log",
            <Link key="log" href={paths.log(project)} className="text-link">
              {origin}
            </Link>,
          ],
        ]}
      />
    </Card>
  );
}
