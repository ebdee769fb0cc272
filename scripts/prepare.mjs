// npm runs this after `npm install` in a checkout, before packing, and when the package is installed from a git URL.
// Git holds no binaries, so only in that last case is the addon compiled, for the machine that installs it.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
// npm sets this while it prepares a git dependency. Under another client, loading prints the command that builds.
const isGitDependency = Boolean(process.env._PACOTE_NO_PREPARE_)

function run(command) {
  // Standard output belongs to the caller, as in `npm pack --json`.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

run('npm run --silent build:lib')
if (isGitDependency && !existsSync(join(root, 'prebuilds'))) {
  run('node scripts/build-addon.mjs --CDCMAKE_UNITY_BUILD=ON')
  const binary = join(root, 'prebuilds', `${process.platform}-${process.arch}`, 'vs-xml.node')
  cpSync(join(root, 'build', 'Release', 'vs_xml.node'), binary)
}
