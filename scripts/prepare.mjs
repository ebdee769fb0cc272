// npm runs this after `npm install` in a checkout, before packing, and when the package is installed from a git URL.
// Git holds no binaries, so in the last two cases it builds them: no package is made that cannot load.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const target = `${process.platform}-${process.arch}`
// npm sets this while it prepares a git dependency. Under another client, loading prints the command that builds.
const isGitDependency = Boolean(process.env._PACOTE_NO_PREPARE_)
const makesPackage = isGitDependency || ['pack', 'publish'].includes(process.env.npm_command)

function run(command) {
  // Standard output belongs to the caller, as in `npm pack --json`.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

if (makesPackage) run('node scripts/build-wasm.mjs --if-possible')
run('node scripts/build-lib.mjs')
if (makesPackage && !existsSync(join(root, 'prebuilds', target))) {
  run('node scripts/build-addon.mjs')
  // Every build empties dist/, so a later package cannot get a stale binary from there. But the clone of a git
  // dependency is built once more before it is packed, and then thrown away.
  const binary = isGitDependency ? join('prebuilds', target, 'vs-xml.node') : join('dist', `${target}.node`)
  cpSync(join(root, 'build', 'Release', 'vs_xml.node'), join(root, binary))
}
