// What the addon in native/addon exports.

/** A native object that only the addon can read. */
export type Handle<Kind extends string> = { readonly handle: Kind }
export type Allocate = (size: number) => Uint8Array
/** A string of at most `textPieceLength` units, or several that split no surrogate pair. */
export type TextArgument = string | readonly string[]
export type ImageArguments = [bytes: Uint8Array, offset: number, symbols: Uint8Array | undefined]
export type NodeArguments = [...ImageArguments, entry: number, address: number]

/** The options that are too rare to have a switch. */
export interface Details {
  readonly encoding: string
  readonly entities: readonly string[]
  readonly maxBytes: number | undefined
  readonly maxRecordBytes: number | undefined
  readonly maxDepth: number | undefined
  readonly maxEntityExpansion: number | undefined
}

type ParseArguments = [
  switches: number,
  details: Details | undefined,
  allocate: Allocate,
  slab: Uint8Array,
  slabOffset: number,
  slabRoom: number,
]

type Constants<Name extends string> = Readonly<Record<Name, number>>

export interface Definitions {
  readonly version: string
  readonly compiler: string
  readonly kernel: 'avx512' | 'avx2' | 'sse2' | 'neon' | 'portable'
  readonly textPieceLength: number
  readonly layout: Constants<'id' | 'countSize' | 'alignment' | 'formatVersion'>
  readonly record: Constants<'size' | 'tag' | 'name' | 'parent' | 'extent' | 'count' | 'kindMask' | 'asciiFlag'>
  readonly name: Constants<'size' | 'qualified' | 'uri' | 'localStart' | 'viewLength'>
  readonly header: Constants<
    | 'size'
    | 'flags'
    | 'externalSize'
    | 'records'
    | 'symbols'
    | 'names'
    | 'directory'
    | 'sectionSize'
    | 'rawStringsFlag'
    | 'namespacesFlag'
    | 'content'
    | 'archiveContent'
  >
  readonly entry: Constants<'size' | 'firstRecord' | 'recordCount' | 'nameOffset' | 'nameLength' | 'sorted'>
  readonly kinds: Constants<
    'document' | 'element' | 'attribute' | 'declaration' | 'text' | 'cdata' | 'comment' | 'instruction'
  >
  readonly properties: Constants<
    'version' | 'encoding' | 'standalone' | 'doctypeName' | 'publicId' | 'systemId' | 'internalSubset' | 'warning'
  >
  readonly symbolModes: Constants<'extern' | 'owned' | 'compress-labels' | 'compress-all'>
  readonly switches: Constants<
    'noComments' | 'noInstructions' | 'rawStrings' | 'noNamespaces' | 'lenient' | 'isUtf8'
  >
  readonly xpath: Constants<'slots' | 'value' | 'nodes' | 'firstNode' | 'valueOrFirstNode'>
  readonly events: Constants<'begin' | 'attribute' | 'text' | 'cdata' | 'comment' | 'instruction' | 'end'>
}

/** A function that takes `allocate` and returns nothing has put an image in the last array that it allocated. */
export interface Functions {
  parse(bytes: Uint8Array, ...rest: ParseArguments): void
  parseText(text: TextArgument, ...rest: ParseArguments): void
  encode(text: TextArgument, allocate: Allocate): Uint8Array
  foreignEncoding(head: Uint8Array, label: string, isWhole: boolean): string | undefined

  prepare(bytes: Uint8Array, start: number, end: number): void
  estimate(bytes: Uint8Array): number
  parseAsync(
    bytes: Uint8Array,
    switches: number,
    details: Details | undefined,
    block: Uint8Array,
    cancellation: Uint8Array,
    allocate: Allocate,
  ): Promise<Uint8Array>

  openStream(match: string, switches: number, details: Details | undefined): Handle<'stream'>
  readStream(
    stream: Handle<'stream'>,
    bytes: Uint8Array,
    offset: number,
    isLast: boolean,
    allocate: Allocate,
  ): number
  closeStream(stream: Handle<'stream'>): void

  createBuilder(switches: number, isArchive: boolean): Handle<'builder'>
  send(builder: Handle<'builder'>, events: Uint8Array, size: number): void
  append(builder: Handle<'builder'>, ...node: NodeArguments): void
  add(builder: Handle<'builder'>, name: Uint8Array, ...node: NodeArguments): void
  close(builder: Handle<'builder'>, allocate: Allocate): void
  write(
    ...rest: [...NodeArguments, indent: string, declaration: boolean | undefined, allocate: Allocate | undefined]
  ): string | Uint8Array

  createPrograms(): Handle<'programs'>
  compile(programs: Handle<'programs'>, slot: number, source: string): void
  evaluate(
    programs: Handle<'programs'>,
    slot: number,
    ...rest: [
      ...NodeArguments,
      declaration: number,
      goal: number,
      namespaces: readonly string[] | undefined,
      variables: readonly (string | number | boolean | Uint8Array)[] | undefined,
      room: Uint8Array,
      allocate: Allocate,
    ]
  ): string | number | boolean | undefined

  seal(...rest: [...ImageArguments, allocate: Allocate]): Uint8Array
  check(...rest: [...ImageArguments, size: number, isArchive: boolean, verify: boolean]): void
  isolate(...rest: [...NodeArguments, allocate: Allocate]): void
  map(path: string, maxBytes: number): ArrayBuffer | undefined
  expose(buffer: ArrayBufferLike): void
  unmap(buffer: ArrayBufferLike): void
}
