// npm run prebuilds [-- TARGET...]: cross-compiles the addon into prebuilds/, with the Zig on PATH or named by ZIG.
import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import prebuildify from 'prebuildify'
import { targets } from './prebuilds/targets.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets)
const zig = process.env.ZIG?.includes('/') ? resolve(process.env.ZIG) : process.env.ZIG || 'zig'

function fail(message) {
  console.error(message)
  process.exit(1)
}

for (const name of chosen) {
  if (!Object.hasOwn(targets, name)) fail(`No target ${name}. The targets: ${Object.keys(targets).join(', ')}`)
}
if (spawnSync(zig, ['version']).status !== 0) fail(`Cannot run ${zig}. Put Zig on PATH, or set ZIG to its path.`)

for (const name of chosen) {
  console.log(`Building ${name}`)
  const [platform, arch, libc] = name.split('-')
  // A folder left by another Zig would keep that one's probe results.
  const cwd = join(root, 'build-prebuilds', name)
  rmSync(cwd, { recursive: true, force: true })
  mkdirSync(cwd, { recursive: true })
  Object.assign(process.env, { ZIG: zig, VS_XML_ZIG_TARGET: targets[name] })
  const nodeGyp = join(root, 'scripts', 'prebuilds', 'node-gyp-shim.mjs')
  const options = { name: 'vs-xml', napi: true, platform, arch, tagLibc: libc, cwd, out: root, nodeGyp }
  await promisify(prebuildify)(options).catch((error) => fail(`${name} failed: ${error.message}`))
}
