/// <reference lib="esnext.disposable" preserve="true" />

import { compare } from '../bytes.js'
import { checkString, type Path } from '../check.js'
import { definitions } from '../engine/index.js'
import { encode } from '../engine/text.js'
import { nextId } from '../image/ids.js'
import type { Image } from '../image/image.js'
import { type Document, documentOf } from '../tree/nodes.js'
import { closeImage, type ImageOptions, saveImage, sealImage } from './store.js'

const ENTRY = definitions.entry

/** Named documents over one symbol table. */
export class Archive {
  /** @internal Tells a test's deep comparison that two archives differ. */
  readonly archiveId: number = nextId()
  readonly #image: Image
  readonly #documents = new Map<number, Document>()

  /** @internal */
  constructor(image: Image) {
    this.#image = image
  }

  get size(): number {
    return this.#image.entryCount
  }

  /** In the order in which they were added. */
  names(): string[] {
    return Array.from({ length: this.size }, (_, index) => this.#name(index))
  }

  get(name: string): Document | undefined {
    // The directory is in the order of the names' bytes, which is not the order of JavaScript's strings.
    const wanted = encode(checkString('name', name))
    for (let low = 0, high = this.size; low < high; ) {
      const middle = (low + high) >>> 1
      const index = this.#field(middle, ENTRY.sorted)
      const order = compare(wanted, encode(this.#name(index)))
      if (order === 0) return this.#document(index)
      if (order < 0) high = middle
      else low = middle + 1
    }
    return undefined
  }

  /** A copy as bytes that `loadArchive` takes back. */
  toImage(options?: ImageOptions): Uint8Array {
    return sealImage(this.#image, options)
  }

  /** Writes the image to a file. A crash or a full disk leaves the old file whole. */
  save(path: Path): Promise<void> {
    return saveImage(this.#image, path)
  }

  /** Releases the mapping of an archive from `openArchive`; later use of it or of its documents is an error. */
  close(): void {
    closeImage(this.#image)
  }

  [Symbol.dispose](): void {
    this.close()
  }

  #field(index: number, field: number): number {
    return this.#image.memory.word(this.#image.entry(index) + field)
  }

  #name(index: number): string {
    return this.#image.string(this.#field(index, ENTRY.nameOffset), this.#field(index, ENTRY.nameLength), false)
  }

  #document(index: number): Document {
    const document = this.#documents.get(index) ?? documentOf(this.#image, index)
    this.#documents.set(index, document)
    return document
  }
}
