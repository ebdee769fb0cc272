import { deepStrictEqual } from 'node:assert'
import { XMLParser } from 'fast-xml-parser'
import { parse } from '../../dist/index.mjs'
import { realFile } from '../support/corpus.mjs'
import { compare } from '../support/measure.mjs'
import { withMean } from '../support/report.mjs'
import { tasks } from '../support/shapes.mjs'

export const title = 'Parsing and extracting a typed result, in microseconds'

// Without htmlEntities it leaves character references undecoded.
const peer = new XMLParser({ ignoreAttributes: false, parseTagValue: false, htmlEntities: true })

function measure([message, { shape, options, read }]) {
  const { bytes } = realFile(message)
  const works = [() => parse(bytes).extract(shape, options), () => read(peer.parse(bytes))]
  deepStrictEqual(works[0](), works[1]())
  const [own, theirs] = compare(...works)
  return { message, 'vs-xml': own * 1e6, 'fast-xml-parser': theirs * 1e6, ratio: theirs / own }
}

export const run = () => withMean(Object.entries(tasks).map(measure))
