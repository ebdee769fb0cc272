// Makes dist/: the declarations, the bundles for Node and for the web, and the C++ headers that vs-xml/cpp names.
// Importing one bundle takes a fraction of the time that importing its fifty source files would.
import { execSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'
import { embeddedModule, importedModule } from './bundle/wasm-module.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const at = (...parts) => join(root, ...parts)
const wasmPath = at('build-wasm', 'vs-xml.wasm')
const wasm = existsSync(wasmPath) ? readFileSync(wasmPath) : undefined
const licence = `/*! This file holds @exodus/bytes.\n\n${readFileSync(at('node_modules/@exodus/bytes/LICENSE'), 'utf8')}*/`

/** The bundler's loop for `import * as` would trip over any enumerable property of `Object.prototype`. */
const ownKeysOnly = {
  name: 'own-keys-only',
  renderChunk: (code) => code.replaceAll('for (var name in all)', 'for (var name of Object.keys(all))'),
}
const forNode = { cwd: root, platform: 'node', plugins: [ownKeysOnly, embeddedModule(wasm)] }
const asCommonJs = { dir: at('dist'), format: 'cjs', strict: true, esModule: true, comments: { jsdoc: false } }
const asModule = { dir: at('dist'), format: 'esm', entryFileNames: '[name].mjs', comments: { jsdoc: false } }

const dropIns = { xml2js: 'lib/xml2js.ts', 'fast-xml-parser': 'lib/fast-xml-parser.ts' }
/** Every entry takes the library from one shared file, so they all see the same classes. */
const codeSplitting = {
  groups: [
    {
      name: 'library',
      test: /^(?!.*[\\/]lib[\\/](cli[\\/]|drop-in[\\/]|(xml2js|fast-xml-parser|cpp|index|borrow)\.ts))/,
    },
    { name: 'drop-in', test: /[\\/]lib[\\/]drop-in[\\/][^\\/]+$/ },
  ],
}

rmSync(at('dist'), { recursive: true, force: true })
execSync('npx tsc', { cwd: root, stdio: 'inherit' })

await build({
  ...forNode,
  input: {
    index: 'lib/index.ts',
    cpp: 'lib/cpp.ts',
    borrow: 'lib/borrow.ts',
    'cli/main': 'lib/cli/main.ts',
    ...dropIns,
  },
  // These are loaded on first use.
  external: ['./borrow.js', './encodings.js', './wasm.js'],
  makeAbsoluteExternalsRelative: false,
  preserveEntrySignatures: 'allow-extension',
  output: {
    ...asCommonJs,
    chunkFileNames: '[name].js',
    exports: 'named',
    codeSplitting,
  },
})
await build({ ...forNode, input: { wasm: 'lib/platform/node/wasm.ts' }, output: asCommonJs })
// The decoders' package has only ES modules, which Jest cannot load by default, so they are bundled too.
await build({
  ...forNode,
  input: { encodings: 'lib/platform/encodings.mts' },
  output: { ...asCommonJs, minify: true, postBanner: licence },
})
await build({
  ...forNode,
  input: ['lib/index.mts', 'lib/cpp.mts', 'lib/xml2js.mts', 'lib/fast-xml-parser.mts'],
  external: ['./index.js', './cpp.js', './xml2js.js', './fast-xml-parser.js'],
  output: asModule,
})

for (const [name, module] of Object.entries({ browser: embeddedModule(wasm), workerd: importedModule(wasm) })) {
  await build({
    cwd: root,
    platform: 'browser',
    input: {
      [name]: 'lib/index.ts',
      ...Object.fromEntries(Object.entries(dropIns).map(([dropIn, path]) => [`${name}-${dropIn}`, path])),
    },
    // As for xml2js itself, the user's bundler supplies this.
    external: ['events'],
    preserveEntrySignatures: 'allow-extension',
    tsconfig: 'tsconfig.web.json',
    plugins: [ownKeysOnly, module],
    output: {
      ...asModule,
      chunkFileNames: `${name}-[name].mjs`,
      codeSplitting,
      postBanner: (chunk) => (chunk.moduleIds.some((id) => id.includes('@exodus')) ? licence : ''),
    },
  })
}

const copyHeader = (from, to) => cpSync(at('native', from), at('dist/include/vs-xml', to), { recursive: true })
for (const name of ['detail', 'document.hpp', 'error.hpp', 'layout.hpp', 'node.hpp', 'result.hpp', 'text.hpp'])
  copyHeader(`include/vs-xml/${name}`, name)
copyHeader('addon/reader_config.hpp', 'config.hpp')
