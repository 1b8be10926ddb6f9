// Who may call each server action. It is given the project's slug, unless it `isOutsideProjects`, and then
// its `args`. Without `roles` it is public.
import { READERS, SHARERS } from "./roles";

const ADMINS = { roles: ["admin"] };
const EDITORS = { roles: SHARERS };
const UNKNOWN_ID = "00000000-0000-4000-8000-000000000000";

export const ACTION_ACCESS = {
  signInAction: {},
  signOutAction: {},
  completeSetupAction: {},
  acceptInvitationAction: {},
  changePasswordAction: { roles: READERS, isOutsideProjects: true },
  createProjectAction: { ...ADMINS, isOutsideProjects: true },
  loadSampleAction: { ...ADMINS, isOutsideProjects: true },

  submitObservationAction: EDITORS,
  submitOperationalAction: EDITORS,
  submitContextAction: EDITORS,
  setStatusAction: EDITORS,
  groupAction: EDITORS,
  createRootCauseAction: EDITORS,
  advanceRootCauseAction: EDITORS,
  createRemediationAction: EDITORS,
  advanceRemediationAction: EDITORS,
  createConnectionAction: ADMINS,
  replaceSecretAction: { ...ADMINS, args: [UNKNOWN_ID, {}] },
  revokeConnectionAction: { ...ADMINS, args: [UNKNOWN_ID] },

  createShareAction: EDITORS,
  revokeShareAction: EDITORS,
  certifyAction: EDITORS,
  publishAction: EDITORS,
  unpublishAction: EDITORS,
  withdrawRecordAction: EDITORS,
  certifyTraceAction: EDITORS,
  reviewAction: EDITORS,
  autoCertifyAction: ADMINS,
  trustNodeAction: ADMINS,
  distrustNodeAction: ADMINS,

  createKeyAction: ADMINS,
  revokeKeyAction: ADMINS,
  inviteAction: ADMINS,
  revokeInvitationAction: ADMINS,
  changeRoleAction: ADMINS,
  removeMemberAction: ADMINS,
  previewRetentionAction: ADMINS,
  setRetentionAction: ADMINS,
  placeHoldAction: ADMINS,
  liftHoldAction: ADMINS,
  previewErasureAction: ADMINS,
  eraseAction: ADMINS,
  startRevealAction: ADMINS,
  endRevealAction: ADMINS,
};
