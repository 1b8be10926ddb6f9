import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { ReplaceSecretDialog } from "@/components/connections/connection-dialogs";
import { ConnectionState } from "@/components/connections/connection-table";
import { DeliveryList } from "@/components/connections/delivery-list";
import { SENDERS } from "@/components/connections/instructions";
import { deliveriesQuery } from "@/components/connections/queries";
import { Preloaded } from "@/components/data/preloaded";
import { RevokeButton } from "@/components/forms/revoke-button";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { PageHeader } from "@/components/ui/page-header";
import { getConnection, listDeliveries } from "@/lib/connections/manage-connections";
import { replaceSecretAction, revokeConnectionAction } from "../actions";

export const metadata: Metadata = { title: "Webhook" };

export default async function ConnectionPage({
  params,
}: PageProps<"/projects/[project]/connections/[id]">): Promise<ReactNode> {
  const context = await loadProject(params, "administer");
  const project = context.project.slug;
  const { id, name, source, url, revokedAt } = await load(getConnection(context, (await params).id));
  return (
    <>
      <PageHeader
        parent={{ title: "Webhooks", href: paths.connections(project) }}
        title={name}
        badges={<ConnectionState revokedAt={revokedAt} />}
        actions={
          !revokedAt && (
            <>
              <ReplaceSecretDialog action={replaceSecretAction.bind(null, project, id)} />
              <RevokeButton id={id} action={revokeConnectionAction.bind(null, project, id)} />
            </>
          )
        }
      />
      {!revokedAt && (
        <Card
          title={`In ${SENDERS[source].title}`}
          description={SENDERS[source].setUp}
          padded
          className="mb-6"
        >
          <CodeBlock label="webhook URL" code={url} />
        </Card>
      )}
      <h2 className="mb-3 text-base font-semibold">Recent deliveries</h2>
      <Preloaded query={deliveriesQuery(project, id)} data={await load(listDeliveries(context, id))}>
        <DeliveryList project={project} id={id} />
      </Preloaded>
    </>
  );
}
