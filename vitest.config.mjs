import { defineConfig } from 'vitest/config'

// `vitest run --mode wasm` runs the same tests on the WebAssembly engine.
export default defineConfig(({ mode }) => ({
  test: {
    env: mode === 'wasm' ? { VS_XML_ENGINE: 'wasm' } : {},
    include: ['test/**/*.test.mjs'],
    // These need the network and a compiler: npm run test:package.
    exclude: ['test/package/**'],
    // The default leaves one core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 300_000,
  },
}))
