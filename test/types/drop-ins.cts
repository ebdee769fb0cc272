// The same through `require`. Compiled by types.test.mjs, and never run.
import { XMLParser } from 'vs-xml/fast-xml-parser'
import xml2js, * as all from 'vs-xml/xml2js'

const parser: all.Parser = new xml2js.Parser()
parser.parseString(new all.Builder().buildObject(new XMLParser().parse('<a/>')))
