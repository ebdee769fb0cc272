import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Definitions, Functions } from './addon.js'

type Addon = Definitions & Functions

const root = join(__dirname, '..', '..')

function shippedBinaries(prebuilds: string): string {
  const files = existsSync(prebuilds) ? readdirSync(prebuilds, { recursive: true, encoding: 'utf8' }) : []
  const binaries = files.filter((file) => file.endsWith('.node'))
  return binaries.sort().join(', ') || 'none'
}

function explain(cause: unknown): Error {
  const target = `${process.platform}-${process.arch}`
  const prebuilds = join(root, 'prebuilds')
  const script = join(root, 'scripts', 'build-addon.mjs')
  const remedy = existsSync(script)
    ? ['To build it from the shipped sources, with npm, CMake and a C++20 compiler, run:', `  node "${script}"`]
    : [
        'The files of the package are not there. In a bundle, mark vs-xml as external and install it beside the bundle.',
      ]
  const lines = [
    `vs-xml cannot load its addon on ${target}.`,
    `It looked in ${join(root, 'build', 'Release')} and ${join(prebuilds, target)}.`,
    `Prebuilt binaries here: ${shippedBinaries(prebuilds)}.`,
    `The loader said: ${(cause instanceof Error ? cause.message : String(cause)).trim().split('\n')[0]}`,
    ...remedy,
  ]
  return new Error(lines.join('\n'), { cause })
}

export function loadAddon(): Addon {
  const chosen = process.env.VS_XML_ADDON
  if (chosen) return require(resolve(chosen))
  try {
    return require('node-gyp-build')(root)
  } catch (error) {
    throw explain(error)
  }
}
