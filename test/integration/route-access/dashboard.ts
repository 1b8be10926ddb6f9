import { READERS } from "./roles";

export const dashboardAccess = {
  "get /api/v1/overview": { roles: READERS, whenEmpty: { arrived: { signal: false, record: false } } },
  "get /api/v1/search": { roles: READERS, query: "q=e" },
  "post /api/v1/log/audit": { roles: ["admin"] },
};
