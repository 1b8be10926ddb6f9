// What each server action is called with. Each number gives input that is new.
import { otlp, sealed, span, ticket, TRACE_ID } from "../../support/builders";
import { newNode } from "../../support/node";

const AT = "2026-03-01T12:00:00Z";
const id = "00000000-0000-4000-8000-000000000000";
const [email, password] = ["someone@example.com", "long enough"];

export async function formTable(project) {
  const { certificateHash: hash } = (await project.post("/api/attest", sealed())).body;
  await project.post("/v1/traces", otlp([span(1)]));
  await project.post("/api/v1/signals", ticket({ id: "t" }));
  await project.post("/api/v1/root-causes", { id: "rc", title: "t", signalIds: ["t"] });
  const connection = (await project.post("/api/v1/connections", { name: "c", source: "github" })).body;
  const document = JSON.stringify(newNode().keyDocument);
  const inProject =
    (...args) =>
    (number: number) => [project.slug, ...args.map((arg) => (typeof arg === "function" ? arg(number) : arg))];
  const step = { type: "t", source: "s", actor: "a", status: "s", payload: "" };
  const days = { observations: "", operational: "", context: "", traces: "", records: "" };
  const erasure = { kind: "subject", id: "s", reason: "r" };

  return {
    signInAction: () => [{ email, password }],
    signOutAction: () => [],
    completeSetupAction: () => [{ token: "t", name: "n", email, password, projectName: "p" }],
    acceptInvitationAction: () => [{ token: "t", name: "n", password }],
    changePasswordAction: () => [{ currentPassword: password }],
    createProjectAction: () => [{ name: "n" }],
    loadSampleAction: () => [],

    submitObservationAction: inProject(() => ({
      id: crypto.randomUUID(),
      stream_id: "a.b:c",
      timestamp: AT,
      value: "1",
      unit: "m",
      classification: "INTERNAL",
      subject: "",
      quality: "",
      uncertainty: "",
      pii: false,
      event_type: "",
      context_text: "",
      entity_references: [{ type: "t", id: "i" }],
      tags: "",
    })),
    submitOperationalAction: inProject((number) => ({
      id: `t${number}`,
      type: "alert",
      severity: "high",
      summary: "s",
      description: "",
      observed_at: AT,
      source: { type: "t", name: "n", external_id: "", url: "" },
      domain: { name: "n", team: "" },
      entities: [{ type: "t", name: "n" }],
      tags: "",
      metadata: "",
    })),
    submitContextAction: inProject({ signals: [{ ...step, timestamp: AT }] }),
    setStatusAction: inProject({ ids: ["t"], status: "ignored" }),
    groupAction: inProject({ ids: ["t"], rootCauseId: "rc" }),
    createRootCauseAction: inProject((number) => ({
      id: `rc${number}`,
      title: "t",
      description: "",
      ownerTeam: "",
      signalIds: ["t"],
    })),
    advanceRootCauseAction: inProject({ id: "rc", status: "active" }),
    createRemediationAction: inProject((number) => ({
      id: `r${number}`,
      rootCauseId: "rc",
      title: "t",
      ownerTeam: "o",
      description: "",
      url: "",
    })),
    advanceRemediationAction: inProject({ id: "r0", status: "approved", at: AT }),
    createConnectionAction: inProject({ name: "n", source: "github", domain: "", secret: "" }),
    replaceSecretAction: inProject(connection.id, { secret: "" }),
    revokeConnectionAction: inProject(connection.id),

    createShareAction: inProject({ traceId: TRACE_ID, expiresInSeconds: "60", redact: true }),
    revokeShareAction: inProject({ id }),
    certifyAction: inProject(() => ({
      draftId: crypto.randomUUID(),
      executionId: "",
      timestamp: AT,
      provider: "p",
      model: "m",
      prompt: "p",
      contentIsJson: false,
      input: "i",
      output: "o",
      parameters: { temperature: "", maxTokens: "", topP: "", seed: "" },
      traceId: "",
      storedSignals: [{ label: "l", reference: { kind: "operational", id: "t" } }],
      signals: [step],
    })),
    publishAction: inProject(hash, { mode: "proof" }),
    unpublishAction: inProject(hash),
    withdrawRecordAction: inProject({ id: hash }),
    certifyTraceAction: inProject(TRACE_ID),
    reviewAction: inProject(hash, { decision: "comment", comment: "c" }),
    autoCertifyAction: inProject({ enabled: false, quietSeconds: "60" }),
    trustNodeAction: inProject({ document }),
    distrustNodeAction: inProject({ id: "n" }),

    createKeyAction: inProject({ name: "n", role: "viewer", expiresInDays: "" }),
    revokeKeyAction: inProject({ id }),
    inviteAction: inProject({ email, role: "viewer" }),
    revokeInvitationAction: inProject({ id }),
    changeRoleAction: inProject({ id, role: "viewer" }),
    removeMemberAction: inProject({ id }),
    previewRetentionAction: inProject(days),
    setRetentionAction: inProject(days),
    placeHoldAction: inProject({ reason: "r" }),
    liftHoldAction: inProject(),
    previewErasureAction: inProject(erasure),
    eraseAction: inProject(erasure),
    startRevealAction: inProject({ reason: "r" }),
    endRevealAction: inProject(),
  };
}
