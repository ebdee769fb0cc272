// vs-xml/cpp: what an addon of your own needs to read documents in place.
import { join } from 'node:path'
import type { Document } from './tree/nodes.js'

/** The folder of the C++ headers. Reading a document needs only these, and links nothing. */
export const includeDir: string = join(__dirname, 'include')

/** A document's own memory. Do not change it, and do not store or send it: that is what `toImage` is for. */
export interface Borrowed {
  /** For `xml::Document::view`, or for `xml::Archive::view` where `index` is set. */
  readonly bytes: Uint8Array
  /** The second argument of `view`, for a document parsed with `symbols: 'extern'`. */
  readonly symbols: Uint8Array | undefined
  /** Which document of `bytes` this is, for one from an archive or from `records`. */
  readonly index: number | undefined
}

export function borrow(document: Document): Borrowed {
  // Loaded here, so that a build script can ask for `includeDir` where the addon is not built.
  const { lend }: typeof import('./borrow.js') = require('./borrow.js')
  return lend(document)
}
