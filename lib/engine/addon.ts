import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { OpenEngine } from './engine.js'

interface Addon {
  readonly open: OpenEngine
}

/** This code runs from a bundle in dist/. */
const root = join(__dirname, '..')
const target = `${process.platform}-${process.arch}`
const built = join(root, 'build', 'Release')
const prebuilds = join(root, 'prebuilds')

/** Under Node's permission model, asking about a file that may not be read throws. */
function exists(path: string): boolean {
  try {
    return existsSync(path)
  } catch {
    return false
  }
}

/** The binaries to try, in order. The one for the other C library fails to load, so the guess need not be right. */
function candidates(): string[] {
  const isMusl = process.env.LIBC === 'musl' || exists('/etc/alpine-release')
  const tags = process.platform !== 'linux' ? [''] : isMusl ? ['.musl', '', '.glibc'] : ['.glibc', '', '.musl']
  const prebuilt = tags.map((tag) => join(prebuilds, target, `vs-xml${tag}.node`))
  return process.env.PREBUILDS_ONLY ? prebuilt : [join(built, 'vs_xml.node'), ...prebuilt]
}

function shippedBinaries(): string {
  const files = exists(prebuilds) ? readdirSync(prebuilds, { recursive: true, encoding: 'utf8' }) : []
  const binaries = files.filter((file) => file.endsWith('.node'))
  return binaries.sort().join(', ') || 'none'
}

function remedyFor(cause: NodeJS.ErrnoException | undefined): string {
  if (cause?.code === 'ERR_DLOPEN_DISABLED')
    return 'Addons are turned off: with the permission model, start Node with --allow-addons.'
  const script = join(root, 'scripts', 'build-addon.mjs')
  return exists(script)
    ? `To build it from the shipped sources, with npm, CMake and a C++20 compiler, run:\n  node "${script}"`
    : 'The files of the package are not there. In a bundle, mark vs-xml as external and install it beside the bundle.'
}

function explain(cause: Error | undefined): Error {
  const lines = [
    `vs-xml cannot load its addon on ${target}.`,
    `It looked in ${built} and ${join(prebuilds, target)}.`,
    `Prebuilt binaries here: ${shippedBinaries()}.`,
    ...(cause === undefined ? [] : [`The loader said: ${cause.message.trim().split('\n')[0]}`]),
    remedyFor(cause),
  ]
  return new Error(lines.join('\n'), { cause })
}

export function loadAddon(): Addon {
  const chosen = process.env.VS_XML_ADDON
  if (chosen) return require(resolve(chosen))
  let failure: Error | undefined
  for (const path of candidates()) {
    try {
      if (exists(path)) return require(path)
    } catch (error) {
      failure ??= error as Error
    }
  }
  throw explain(failure)
}
