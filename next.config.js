/** @type {import("next").NextConfig} */
const config = {
  typedRoutes: true,
  poweredByHeader: false,
  // `npm run typecheck` checks the same files, so a user's first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  experimental: {
    // Room for one record at its default limit, so that our own refusal is the one people read.
    serverActions: { bodySizeLimit: "24mb" },
  },
};

export default config;
