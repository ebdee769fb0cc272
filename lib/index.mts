// One CommonJS copy serves both module systems, so `import` and `require` give the same classes.
export type * from './index.js'
export {
  Archive,
  ArchiveBuilder,
  buildInfo,
  Document,
  DocumentBuilder,
  Element,
  fromObject,
  load,
  loadArchive,
  open,
  openArchive,
  parse,
  parseAsync,
  parseFile,
  records,
  XmlError,
  x,
  xpath,
} from './index.js'
