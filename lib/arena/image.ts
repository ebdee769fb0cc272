import type { ImageArguments } from '../native/addon.js'
import { definitions } from '../native/index.js'
import { asBuffer, detached, type Memory } from './memory.js'
import { Strings } from './strings.js'

const { header: HEADER, name: NAME, entry: ENTRY } = definitions

/** One entry of an image's table of names. */
export class Name {
  readonly qualified: string
  private readonly image: Image
  private readonly at: number
  private knownUri: string | undefined = undefined
  private knownLocal: string | undefined = undefined

  constructor(image: Image, at: number) {
    this.image = image
    this.at = at
    this.qualified = image.view(at + NAME.qualified)
  }

  get uri(): string {
    this.knownUri ??= this.image.uri(this.at + NAME.uri)
    return this.knownUri
  }

  get local(): string {
    this.knownLocal ??=
      this.image.memory.count(this.at + NAME.localStart) !== 0
        ? this.qualified.slice(this.qualified.indexOf(':') + 1)
        : this.qualified
    return this.knownLocal
  }

  get prefix(): string {
    return this.qualified.slice(0, Math.max(0, this.qualified.length - this.local.length - 1))
  }
}

/** Where an image's memory is from: `parse` or a builder, `records`, `open`, or the caller of `load`. */
export type Origin = 'made' | 'stream' | 'file' | 'caller'

/** A header with its sections: the strings, the names and the directory that its documents share. */
export class Image {
  readonly memory: Memory
  readonly offset: number
  /** The caller's bytes, with `symbols: 'extern'`. */
  readonly external: Uint8Array | undefined
  readonly origin: Origin
  /** Where the records start. */
  readonly records: number
  private readonly directory: number
  private readonly externalSize: number
  /** Where the offsets of the image's own strings count from. */
  readonly symbolsOrigin: number
  private knownDefaults: readonly string[] | undefined = undefined
  private areGapsClear = false
  private uris: Map<string, string> | undefined = undefined
  private readonly own: Strings
  private readonly foreign: Strings
  private readonly names: (Name | undefined)[] = []

  constructor(memory: Memory, offset: number, origin: Origin, external?: Uint8Array) {
    this.memory = memory
    this.offset = offset
    this.origin = origin
    this.external = external
    this.externalSize = external === undefined ? 0 : external.length
    this.records = this.section(HEADER.records)
    this.directory = this.section(HEADER.directory)
    const symbols = this.section(HEADER.symbols)
    this.symbolsOrigin = symbols - this.externalSize
    this.own = new Strings(memory.bytes, symbols, symbols + this.sectionSize(HEADER.symbols))
    this.foreign = external === undefined ? this.own : new Strings(asBuffer(external), 0, external.length)
  }

  get size(): number {
    return this.memory.long(this.offset + HEADER.size)
  }

  get bytes(): Uint8Array {
    return this.forNative()[0].subarray(this.offset, this.offset + this.size)
  }

  /** An image that was built in place has room to spare, which still holds what that memory held before. */
  clearGaps(): void {
    if (this.areGapsClear) return
    this.areGapsClear = true
    this.memory.bytes.fill(0, this.records + this.sectionSize(HEADER.records), this.section(HEADER.symbols))
    this.memory.bytes.fill(0, this.offset + this.size)
  }

  get isArchive(): boolean {
    return this.memory.byte(this.offset + HEADER.content) === HEADER.archiveContent
  }

  /** The switches for a builder that stores strings and names as this image does. */
  get switches(): number {
    const { switches, symbolModes } = definitions
    return (
      symbolModes.owned |
      (this.hasRawStrings ? switches.rawStrings : 0) |
      (this.hasNamespaces ? 0 : switches.noNamespaces)
    )
  }

  get hasNamespaces(): boolean {
    return this.hasFlag(HEADER.namespacesFlag)
  }

  get hasRawStrings(): boolean {
    return this.hasFlag(HEADER.rawStringsFlag)
  }

  get entryCount(): number {
    return this.sectionSize(HEADER.directory) / ENTRY.size
  }

  /** Where the field of the header at `field` says that its section starts. */
  private section(field: number): number {
    return this.offset + this.memory.long(this.offset + field)
  }

  /** Where an entry of the directory starts. */
  entry(index: number): number {
    return this.directory + index * ENTRY.size
  }

  string(offset: number, length: number, isAscii: boolean): string {
    const isOwn = offset >= this.externalSize
    const strings = isOwn ? this.own : this.foreign
    const start = isOwn ? this.symbolsOrigin + offset : offset
    return isAscii ? strings.ascii(start, start + length) : strings.utf8(start, start + length)
  }

  /** The string of the view at this place in memory. */
  view(at: number): string {
    return this.string(this.memory.packed(at), this.memory.count(at + NAME.viewLength), false)
  }

  /** Like `view`. Many names share a URI, so a long one is decoded only once. */
  uri(at: number): string {
    const length = this.memory.count(at + NAME.viewLength)
    if (length <= 256) return this.view(at)
    this.uris ??= new Map()
    // A custom store may put two strings at one offset.
    const key = `${this.memory.packed(at)} ${length}`
    const uri = this.uris.get(key) ?? this.view(at)
    this.uris.set(key, uri)
    return uri
  }

  name(index: number): Name {
    return this.names[index] ?? this.readName(index)
  }

  /** Whether a string is only white space, without making it. */
  isBlank(offset: number, length: number): boolean {
    if (offset < this.externalSize) return this.foreign.isBlank(offset, offset + length)
    return this.own.isBlank(this.symbolsOrigin + offset, this.symbolsOrigin + offset + length)
  }

  /** The first few namespaces that elements without a prefix are in. */
  defaultNamespaces(): readonly string[] {
    if (this.knownDefaults !== undefined) return this.knownDefaults
    const uris = new Set<string>()
    for (
      let index = 1, count = this.sectionSize(HEADER.names) / NAME.size;
      index < count && uris.size < 8;
      index++
    ) {
      const { uri, prefix, qualified } = this.name(index)
      if (uri !== '' && prefix === '' && qualified !== 'xmlns') uris.add(uri)
    }
    this.knownDefaults = [...uris]
    return this.knownDefaults
  }

  forNative(): ImageArguments {
    if (this.memory.bytes.length === 0 || (this.external?.length ?? 0) !== this.externalSize) detached()
    return [this.memory.bytes, this.offset, this.external]
  }

  private hasFlag(flag: number): boolean {
    return (this.memory.byte(this.offset + HEADER.flags) & flag) !== 0
  }

  private readName(index: number): Name {
    const name = new Name(this, this.section(HEADER.names) + index * NAME.size)
    this.names[index] = name
    return name
  }

  private sectionSize(field: number): number {
    return this.memory.long(this.offset + field + HEADER.sectionSize)
  }
}
