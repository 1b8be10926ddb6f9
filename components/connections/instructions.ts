import type { WebhookSource } from "@/lib/connections/schemas";

export const SENDERS: Record<WebhookSource, { title: string; setUp: string }> = {
  alertmanager: {
    title: "Alertmanager",
    setUp:
      "Add a receiver whose webhook_configs has this URL, and give the secret as http_config.authorization.credentials.",
  },
  grafana: {
    title: "Grafana",
    setUp:
      "Add a webhook contact point with this URL. Give the secret under HMAC signature, or as the authorization header’s credentials. If you sign a timestamp, name its header X-Grafana-Alerting-Timestamp.",
  },
  pagerduty: {
    title: "PagerDuty",
    setUp:
      "Add a v3 webhook with this URL. PagerDuty then shows a secret of its own: enter it here with Replace secret.",
  },
  zendesk: {
    title: "Zendesk",
    setUp:
      "Add a webhook for ticket events with this URL. Zendesk then shows a signing secret of its own: enter it here with Replace secret.",
  },
  github: {
    title: "GitHub",
    setUp: "Add a webhook with this URL and the secret, and send it the Issues event.",
  },
};
