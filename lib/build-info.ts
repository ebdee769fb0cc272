import { definitions, system } from './engine/index.js'

export interface BuildInfo {
  readonly version: string
  /** 0 is aligned, 1 compact. An image of the other layout is converted when it is loaded. */
  readonly layout: 0 | 1
  /** The version of the images that this build writes. */
  readonly formatVersion: number
  readonly compiler: string
  /** The vector kernel in use. */
  readonly kernel: 'avx512' | 'avx2' | 'sse2' | 'neon' | 'simd128' | 'portable'
  /** What runs the core. Under Node, the variable VS_XML_ENGINE forces one. */
  readonly engine: 'addon' | 'wasm'
}

export function buildInfo(): BuildInfo {
  const { version, layout, compiler, kernel } = definitions
  return {
    version,
    layout: layout.id === 0 ? 0 : 1,
    formatVersion: layout.formatVersion,
    compiler,
    kernel,
    engine: system === undefined ? 'wasm' : 'addon',
  }
}
