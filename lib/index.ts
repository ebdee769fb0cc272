export { ArchiveBuilder, type ArchiveOptions } from './build/archive-builder.js'
export { DocumentBuilder } from './build/document-builder.js'
export { type BuildInfo, buildInfo } from './build-info.js'
export { XmlError, type XmlErrorCode } from './error.js'
export { Archive } from './image/archive.js'
export { type LoadOptions, load, loadArchive, open, openArchive } from './image/load.js'
export type { ImageOptions } from './image/store.js'
export type { Input } from './parse/input.js'
export type { BuildOptions, Limits, ParseOptions } from './parse/options.js'
export { parse } from './parse/parse.js'
export type { Cursor } from './tree/cursor.js'
export {
  type Attribute,
  type CData,
  type ChildNode,
  type Comment,
  Document,
  Element,
  type Node,
  type ProcessingInstruction,
  type Text,
} from './tree/nodes.js'
export type { Declaration, Doctype, Warning } from './tree/prolog.js'
export type { WriteOptions } from './tree/write.js'
