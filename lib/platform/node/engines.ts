// Which engine runs: the addon, or WebAssembly where that cannot load.
import type { OpenEngine } from '../../engine/engine.js'
import type { Platform } from '../platform.js'
import { loadAddon } from './addon.js'
import { setting } from './builtin.js'

/** The module and its glue are a file of their own, so those who use the addon never read it. */
function loadWasm(platform: Platform): OpenEngine | undefined {
  const { load }: typeof import('./wasm.js') = require('./wasm.js')
  return typeof WebAssembly === 'undefined' ? undefined : load(platform)
}

export function loadEngine(platform: Platform): OpenEngine {
  const forced = setting('VS_XML_ENGINE')
  if (forced === 'wasm')
    return (
      loadWasm(platform) ?? refuse('VS_XML_ENGINE is wasm, but this package or this process has no WebAssembly')
    )
  if (forced === 'addon') return loadAddon()
  if (forced) refuse(`VS_XML_ENGINE must be addon or wasm, not '${forced}'`)
  try {
    return loadAddon()
  } catch (error) {
    // Whoever names an addon wants that one.
    const open = setting('VS_XML_ADDON') ? undefined : loadWasm(platform)
    if (open === undefined) throw error
    const detail =
      'It runs as WebAssembly, which is slower. To choose that without this warning, set VS_XML_ENGINE=wasm.'
    process.emitWarning(`${(error as Error).message}\n${detail}`, { code: 'VS_XML_NO_ADDON' })
    return open
  }
}

function refuse(message: string): never {
  throw new Error(message)
}
