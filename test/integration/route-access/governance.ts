const ADMINS = ["admin"];

export async function governanceAccess() {
  return {
    "get /api/v1/audit-events": { roles: ADMINS },
    "get /api/v1/public-links": { roles: ADMINS },
  };
}
