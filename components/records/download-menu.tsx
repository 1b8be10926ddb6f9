"use client";

import { Download, EyeOff, FileBadge, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { download } from "@/components/signals/download";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";

interface DownloadMenuProps {
  project: string;
  certificateHash: string;
  hasProof: boolean;
  mayRedact: boolean;
  /** The package would give away personal data. */
  isMasked: boolean;
}

export function DownloadMenu({
  project,
  certificateHash,
  hasProof,
  mayRedact,
  isMasked,
}: DownloadMenuProps): ReactNode {
  const save = (part: string, suffix: string) => (): void =>
    download(
      `/api/v1/records/${certificateHash}${part}?project=${project}`,
      `record-${certificateHash.slice(7, 19)}${suffix}`,
    );
  return (
    <Menu trigger={<Button icon={Download}>Download</Button>}>
      {!isMasked && (
        <MenuItem icon={FileBadge} onSelect={save("", ".json")}>
          Package: record, receipt and log proof
        </MenuItem>
      )}
      {mayRedact && (
        <MenuItem icon={EyeOff} onSelect={save("/redacted", "-redacted.json")}>
          Redacted copy, signed
        </MenuItem>
      )}
      {hasProof && (
        <MenuItem icon={ScrollText} onSelect={save("/tlog-proof", ".tlog-proof")}>
          Log proof alone (.tlog-proof)
        </MenuItem>
      )}
    </Menu>
  );
}
