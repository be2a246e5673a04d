import type { NextConfig } from 'next'

const config: NextConfig = {
  poweredByHeader: false,
  // The tower listens on loopback, where compression only costs time.
  compress: false,
  images: { unoptimized: true },
  // A lock file in a folder above must not move the root.
  turbopack: { root: __dirname },
  // `npm run typecheck` does this, and a user's first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  // Next would otherwise write AGENTS.md, ask the registry for advisories, and open a tool endpoint in development.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    mcpServer: false,
    // An installed package may be read-only.
    isrFlushToDisk: false,
  },
}

export default config
