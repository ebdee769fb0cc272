// Builds the addon into build/Release. Arguments go to cmake-js, as in: --CDVS_XML_LAYOUT=1
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'

const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js')
const options = ['--target', 'vs_xml', '--parallel', String(availableParallelism()), '--log-level', 'warn']
const { status } = spawnSync(process.execPath, [cmakeJs, 'build', ...options, ...process.argv.slice(2)], {
  cwd: fileURLToPath(new URL('..', import.meta.url)),
  stdio: 'inherit',
})
process.exit(status ?? 1)
