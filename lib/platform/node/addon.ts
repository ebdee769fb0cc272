// Finding and loading the addon.
import type { OpenEngine } from '../../engine/engine.js'
import { builtin, setting } from './builtin.js'

const { existsSync, readdirSync } = builtin('fs')
const { join, resolve } = builtin('path')

const target = `${process.platform}-${process.arch}`

/** Under a permission model, asking about a file that may not be read throws. */
function exists(path: string): boolean {
  try {
    return existsSync(path)
  } catch {
    return false
  }
}

/** The binaries to try, in order. The one for the other C library fails to load, so the guess need not be right. */
function candidates(root: string): string[] {
  const isMusl = setting('LIBC') === 'musl' || exists('/etc/alpine-release')
  const tags = process.platform !== 'linux' ? [''] : isMusl ? ['.musl', '', '.glibc'] : ['.glibc', '', '.musl']
  const prebuilt = tags.map((tag) => join(root, 'prebuilds', target, `vs-xml${tag}.node`))
  if (setting('PREBUILDS_ONLY')) return prebuilt
  // The last is what `npm pack` adds in a checkout with no prebuilds.
  return [join(root, 'build', 'Release', 'vs_xml.node'), ...prebuilt, join(root, 'dist', `${target}.node`)]
}

function shippedBinaries(prebuilds: string): string {
  const files = exists(prebuilds) ? readdirSync(prebuilds, { recursive: true, encoding: 'utf8' }) : []
  const binaries = files.filter((file) => file.endsWith('.node'))
  return binaries.sort().join(', ') || 'none'
}

function reasons(root: string | undefined, cause: NodeJS.ErrnoException | undefined): string[] {
  if (cause?.code === 'ERR_DLOPEN_DISABLED')
    return ['Addons are turned off: with the permission model, start Node with --allow-addons.']
  const said = cause === undefined ? [] : [`The loader said: ${cause.message.trim().split('\n')[0]}`]
  const script = root && join(root, 'scripts', 'build-addon.mjs')
  if (!script || !exists(script)) {
    return [
      ...said,
      'The files of the package are not there, or may not be read. For a bundle to use the addon, mark vs-xml as external and install it beside the bundle.',
    ]
  }
  return [
    `It looked in ${join(root, 'build', 'Release')} and ${join(root, 'prebuilds', target)}.`,
    `Prebuilt binaries here: ${shippedBinaries(join(root, 'prebuilds'))}.`,
    ...said,
    `To build it from the shipped sources, with npm, CMake and a C++20 compiler, run:\n  node "${script}"`,
  ]
}

function load(path: string): OpenEngine {
  const { open } = builtin('module').createRequire(path)(path)
  if (typeof open !== 'function') throw new Error(`${path} was built from another version of vs-xml`)
  return open
}

export function loadAddon(): OpenEngine {
  const chosen = setting('VS_XML_ADDON')
  if (chosen) return load(resolve(chosen))
  // This code runs from dist/. In a bundle that is an ES module, it has no folder.
  const root = typeof __dirname === 'string' ? resolve(__dirname, '..') : undefined
  let cause: Error | undefined
  for (const path of root === undefined ? [] : candidates(root)) {
    try {
      if (exists(path)) return load(path)
    } catch (error) {
      cause ??= error as Error
    }
  }
  throw new Error([`vs-xml cannot load its addon on ${target}.`, ...reasons(root, cause)].join('\n'), { cause })
}
