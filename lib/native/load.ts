import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Definitions, Functions } from './addon.js'

type Addon = Definitions & Functions

const root = join(__dirname, '..', '..')

function explain(cause: unknown): Error {
  const prebuilds = join(root, 'prebuilds')
  const shipped = existsSync(prebuilds) ? readdirSync(prebuilds).join(', ') : 'none'
  const lines = [
    `vs-xml cannot load its addon on ${process.platform}-${process.arch}.`,
    `It looked in ${join(root, 'build', 'Release')} and ${join(prebuilds, `${process.platform}-${process.arch}`)} (prebuilt binaries here: ${shipped}).`,
    `The loader said: ${(cause instanceof Error ? cause.message : String(cause)).trim().split('\n')[0]}`,
    'To build it from the shipped sources, with CMake and a C++20 compiler, run:',
    `  node "${join(root, 'scripts', 'build-addon.mjs')}"`,
    'In a bundle, mark vs-xml as external.',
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
