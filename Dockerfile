# Untried: no container engine has built this file. See docs/scaling.md.
FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit && rm -rf .next/cache

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/next.config.js /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/db/migrations db/migrations
COPY --from=build /app/dist dist
COPY --from=build --chown=node:node /app/.next .next
RUN install -d -o node -g node -m 700 /data && ln -s /app/bin/attestary.js /usr/local/bin/attestary

USER node
ENV ATTESTARY_HOST=0.0.0.0 ATTESTARY_DATA_DIR=/data PORT=3000
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["attestary"]
CMD ["serve"]
