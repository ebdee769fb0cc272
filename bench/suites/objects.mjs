import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { parse } from '../../dist/index.mjs'
import { realFiles } from '../support/corpus.mjs'
import { compare, seconds } from '../support/measure.mjs'
import { parsers } from '../support/peers.mjs'
import { megabytesPerSecond, withMean } from '../support/report.mjs'

export const title = 'From XML to plain objects, in MB/s of XML'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

function measure(file) {
  const json = Buffer.from(JSON.stringify(parse(file.bytes).toObject()))
  const jsonText = json.toString()
  const [own, fromText, fromBytes] = compare(
    () => parse(file.bytes).toObject(),
    () => JSON.parse(jsonText),
    () => JSON.parse(json.toString()),
  )
  const bun = Number(
    execFileSync(here('../node_modules/.bin/bun'), [here('../processes/bun-xml.mjs'), file.path], {
      env: { ...process.env, NO_COLOR: '1' },
    }),
  )
  const peers = ['txml', 'fast-xml-parser', 'xml2js'].map((name) => [
    name,
    megabytesPerSecond(
      file,
      seconds(() => parsers[name](file.bytes)),
    ),
  ])
  return {
    file: file.name,
    'vs-xml': megabytesPerSecond(file, own),
    'JSON.parse': megabytesPerSecond(file, fromText),
    ratio: fromText / own,
    'ratio, JSON from bytes': fromBytes / own,
    'Bun.XML.parse': megabytesPerSecond(file, bun),
    ...Object.fromEntries(peers),
  }
}

export const run = () => withMean(realFiles().map(measure))
