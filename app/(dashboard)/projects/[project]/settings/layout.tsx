import type { ReactNode } from "react";
import { loadProject } from "@/app/_request/load";
import { SettingsTabs } from "@/components/access/settings-tabs";
import { PageHeader } from "@/components/ui/page-header";

export default async function SettingsLayout({
  params,
  children,
}: LayoutProps<"/projects/[project]/settings">): Promise<ReactNode> {
  const { project } = await loadProject(params, "administer");
  return (
    <div className="max-w-5xl">
      <PageHeader title="Settings" description="Who may use this project, what they did, and what is kept." />
      <SettingsTabs project={project.slug} />
      {children}
    </div>
  );
}
