// One CommonJS copy serves both module systems, so `import` and `require` give the same classes.
export type * from './index.js'
export {
  Archive,
  ArchiveBuilder,
  buildInfo,
  compileSchema,
  Document,
  DocumentBuilder,
  Element,
  fromObject,
  load,
  loadArchive,
  loadSchema,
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
