# See docs/install.md. Untested in Docker.
ARG NODE_VERSION=22

FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
RUN npm pack --pack-destination /tmp

# The package, with the run-time part of the lock file. Native signing is compiled where its package has no build.
WORKDIR /opt/oddstower
RUN tar -xzf /tmp/oddstower-*.tgz --strip-components=1 \
 && cp /src/package-lock.json . \
 && npm pkg delete devDependencies optionalDependencies scripts \
 && npm install --omit=peer --ignore-scripts --no-audit --no-fund \
 && npm rebuild secp256k1 \
 && node -e "require('secp256k1/bindings')"

FROM node:${NODE_VERSION}-bookworm-slim
# Debian's Postgres serves a tower that has no DATABASE_URL. Its package would make a database and a private key.
RUN mkdir -p /etc/postgresql-common/createcluster.d \
 && echo 'create_main_cluster = false' > /etc/postgresql-common/createcluster.d/none.conf \
 && apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends ca-certificates postgresql-15 tini \
 && rm -rf /var/lib/apt/lists/* /etc/ssl/private/* \
 && ln -s /opt/oddstower/bin/oddstower.mjs /usr/local/bin/oddstower \
 && install -d -o node -g node -m 700 /data
COPY --from=build /opt/oddstower /opt/oddstower

ENV PORT=3000 TOWER_DATA_DIR=/data
USER 1000:1000
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=10s --start-period=3m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))"]
# tini gives SIGTERM to the tower alone, which cancels its orders before it stops Postgres.
ENTRYPOINT ["tini", "--", "oddstower"]
CMD ["start", "--host", "0.0.0.0"]
