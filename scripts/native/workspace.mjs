import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, mkdirSync, rmSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const pathIn = (step, ...parts) => join(root, 'build-native', step, ...parts)

const launcher = spawnSync('ccache', ['--version']).status === 0 ? ['ccache'] : []
export const commandOf = (compiler) => [...launcher, compiler]

let freeCores = availableParallelism()
const waiting = []

async function withCore(work) {
  if (freeCores > 0) freeCores--
  else await new Promise((resume) => waiting.push(resume))
  try {
    return await work()
  } finally {
    if (waiting.length > 0) waiting.shift()()
    else freeCores++
  }
}

const defines = (options) => Object.entries(options).map(([name, value]) => `-D${name}=${value}`)

/** The folder of one step, empty at its start, and the commands that run there. */
export class Workspace {
  seconds = 0

  constructor(name) {
    this.name = name
    rmSync(this.path(), { recursive: true, force: true })
    mkdirSync(this.path(), { recursive: true })
  }

  path(...parts) {
    return pathIn(this.name, ...parts)
  }

  /** Gives the exit status, and what the command printed. */
  attempt([command, ...args], { env, cwd = this.path() } = {}) {
    return withCore(async () => {
      const start = performance.now()
      const child = spawn(command, args, {
        cwd,
        env: { ...process.env, ...env },
        stdio: ['ignore', 'pipe', 'pipe'],
      })
      const chunks = []
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => chunks.push(chunk))
      const [status] = await once(child, 'close')
      const output = Buffer.concat(chunks).toString()
      this.seconds += (performance.now() - start) / 1000
      appendFileSync(this.path('log.txt'), `$ ${command} ${args.join(' ')}\n${output}\n`)
      return { status, output }
    })
  }

  async run(command, options) {
    const { status, output } = await this.attempt(command, options)
    if (status === 0) return output
    throw new Error(`${command.join(' ')}\n${output.slice(-4000)}\nAll output is in ${this.path('log.txt')}`)
  }

  // Both configure a unity build: most of the time of a file goes to the standard headers.

  cmake(options, { source = root, build = 'build', compiler = 'g++', flags = '', env } = {}) {
    const fixed = {
      CMAKE_BUILD_TYPE: 'None',
      CMAKE_CXX_COMPILER: compiler,
      CMAKE_CXX_COMPILER_LAUNCHER: launcher.join(),
      CMAKE_CXX_FLAGS: flags,
      CMAKE_EXPORT_COMPILE_COMMANDS: true,
      CMAKE_INSTALL_LIBDIR: 'lib',
      CMAKE_INSTALL_PREFIX: this.path('prefix'),
      CMAKE_UNITY_BUILD: true,
      CMAKE_UNITY_BUILD_BATCH_SIZE: 0,
    }
    return this.run(['cmake', '-S', source, '-B', build, '-GNinja', ...defines({ ...fixed, ...options })], { env })
  }

  meson(options, { source = root, build = 'build', compiler = 'g++', args = [], env } = {}) {
    const fixed = { buildtype: 'plain', prefix: this.path('prefix'), libdir: 'lib', unity: 'on', unity_size: 1000 }
    return this.run(['meson', 'setup', build, source, ...defines({ ...fixed, ...options }), ...args], {
      env: { CXX: commandOf(compiler).join(' '), ...env },
    })
  }

  ninja(...targets) {
    return this.run(['ninja', '-C', 'build', `-j${availableParallelism()}`, ...targets])
  }
}
