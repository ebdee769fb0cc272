// npm runs this before publishing. It refuses unless the package will have every target and the WebAssembly module.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { targets } from './prebuilds/targets.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))

function refuse(reason) {
  console.error(`This package may not be published: ${reason}`)
  process.exit(1)
}

const missing = Object.keys(targets).filter((name) => {
  const [platform, arch, libc] = name.split('-')
  return !existsSync(join(root, 'prebuilds', `${platform}-${arch}`, libc ? `vs-xml.${libc}.node` : 'vs-xml.node'))
})
if (missing.length > 0) refuse(`prebuilds/ lacks ${missing.join(', ')}. Run npm run prebuilds.`)
const { status } = spawnSync(process.execPath, [join(root, 'scripts', 'build-wasm.mjs')], {
  stdio: ['ignore', 2, 2],
})
if (status !== 0) refuse('the WebAssembly module cannot be built.')
