"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { paths } from "@/components/paths";
import { Tabs } from "@/components/ui/tabs";

export function SettingsTabs({ project }: { project: string }): ReactNode {
  const pathname = usePathname();
  const tabs = [
    { title: "General", href: paths.settings(project) },
    { title: "Members", href: paths.members(project) },
    { title: "Keys", href: paths.keys(project) },
    { title: "Public links", href: paths.publicLinks(project) },
    { title: "Retention and erasure", href: paths.erasure(project) },
    { title: "Audit trail", href: paths.auditTrail(project) },
  ];
  return (
    <div className="*:flex-wrap *:gap-y-2">
      <Tabs label="Settings" tabs={tabs.map((tab) => ({ ...tab, isCurrent: tab.href === pathname }))} />
    </div>
  );
}
