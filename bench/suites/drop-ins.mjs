import * as theirFxp from 'fast-xml-parser'
import theirXml2js from 'xml2js'
import * as ownFxp from '../../dist/fast-xml-parser.mjs'
import ownXml2js from '../../dist/xml2js.mjs'
import { parseWithXml2js } from '../../test/support/drop-ins.mjs'
import { compare } from '../support/measure.mjs'
import { measureAll } from '../support/workloads.mjs'

export const title = "The drop-ins: each one's speed ÷ its original's, on strings"

const WITH_ATTRIBUTES = { ignoreAttributes: false }
const WITH_CALLBACK = { ...WITH_ATTRIBUTES, isArray: (name) => name === 'item' }
const STRIPPED = { explicitArray: false, tagNameProcessors: [theirXml2js.processors.stripPrefix] }

const xml2jsParser = (options) => (library) => (text) => parseWithXml2js(library, text, options)
const fxpParser = (options) => (library) => {
  const parser = new library.XMLParser(options)
  return (text) => parser.parse(text)
}

/** A string that is built from pieces is only joined when it is first read, so its size is asked for. */
const xml2jsBuilder = (library) => {
  const builder = new library.Builder()
  return (value) => Buffer.byteLength(builder.buildObject(value))
}
const fxpBuilder = (library) => {
  const builder = new library.XMLBuilder(WITH_ATTRIBUTES)
  return (value) => Buffer.byteLength(builder.build(value))
}

const asText = (bytes) => bytes.toString()
const asObject = (parse) => (bytes) => JSON.parse(JSON.stringify(parse(bytes.toString())))
const xml2js = [ownXml2js, theirXml2js]
const fxp = [ownFxp, theirFxp]

const COLUMNS = {
  xml2js: [xml2js, xml2jsParser({}), asText],
  'with a processor': [xml2js, xml2jsParser(STRIPPED), asText],
  Builder: [xml2js, xml2jsBuilder, asObject(xml2jsParser({})(theirXml2js))],
  XMLParser: [fxp, fxpParser({}), asText],
  'with attributes': [fxp, fxpParser(WITH_ATTRIBUTES), asText],
  'and isArray': [fxp, fxpParser(WITH_CALLBACK), asText],
  XMLBuilder: [fxp, fxpBuilder, asObject(fxpParser(WITH_ATTRIBUTES)(theirFxp))],
}

function measure(load) {
  const ratioOf = ([libraries, workOf, prepare]) => {
    const [own, theirs] = compare(...libraries.map((library) => load.each(workOf(library), prepare)))
    return theirs / own
  }
  return Object.fromEntries(Object.entries(COLUMNS).map(([name, column]) => [name, ratioOf(column)]))
}

export const run = () => measureAll(measure, { large: false })
