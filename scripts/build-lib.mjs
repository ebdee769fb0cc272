// Makes dist/: the declarations, the bundled JavaScript, and the C++ headers that vs-xml/cpp names.
// Importing one bundle takes a fraction of the time that importing its fifty source files would.
import { execSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'

const root = fileURLToPath(new URL('..', import.meta.url))
const at = (...parts) => join(root, ...parts)
/** The bundler's loop for `import * as` would trip over any enumerable property of `Object.prototype`. */
const ownKeysOnly = {
  name: 'own-keys-only',
  renderChunk: (code) => code.replaceAll('for (var name in all)', 'for (var name of Object.keys(all))'),
}
const common = { cwd: root, platform: 'node', plugins: [ownKeysOnly] }
const output = { dir: at('dist'), format: 'cjs', strict: true, esModule: true, comments: { jsdoc: false } }

rmSync(at('dist'), { recursive: true, force: true })
execSync('npx tsc', { cwd: root, stdio: 'inherit' })

// Every entry takes the library from one shared file, so they all see the same classes.
await build({
  ...common,
  input: { index: 'lib/index.ts', cpp: 'lib/cpp.ts', borrow: 'lib/borrow.ts', 'cli/main': 'lib/cli/main.ts' },
  // These are loaded on first use.
  external: ['./borrow.js', './encodings.js'],
  makeAbsoluteExternalsRelative: false,
  preserveEntrySignatures: 'allow-extension',
  output: {
    ...output,
    chunkFileNames: '[name].js',
    codeSplitting: {
      groups: [{ name: 'library', test: /^(?!.*[\\/]lib[\\/](cli[\\/]|cpp\.ts|index\.ts|borrow\.ts))/ }],
    },
  },
})

// The decoders' package has only ES modules, which Jest cannot load by default, so they are bundled too.
const licence = readFileSync(at('node_modules/@exodus/bytes/LICENSE'), 'utf8')
await build({
  ...common,
  input: { encodings: 'lib/parse/encodings.mts' },
  output: { ...output, minify: true, postBanner: `/*! This file holds @exodus/bytes.\n\n${licence}*/` },
})

await build({
  ...common,
  input: ['lib/index.mts', 'lib/cpp.mts'],
  external: ['./index.js', './cpp.js'],
  output: { dir: at('dist'), format: 'esm', entryFileNames: '[name].mjs' },
})

const copyHeader = (from, to) => cpSync(at('native', from), at('dist/include/vs-xml', to), { recursive: true })
for (const name of ['detail', 'document.hpp', 'error.hpp', 'layout.hpp', 'node.hpp', 'result.hpp', 'text.hpp'])
  copyHeader(`include/vs-xml/${name}`, name)
copyHeader('addon/reader_config.hpp', 'config.hpp')
