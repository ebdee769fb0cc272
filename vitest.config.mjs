import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.mjs'],
    // These need the network and a compiler: npm run test:package.
    exclude: ['test/package/**'],
    testTimeout: 60_000,
    hookTimeout: 300_000,
  },
})
