import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { parse } from '../../dist/index.mjs'
import { byTurns, seconds } from '../support/measure.mjs'
import { parsers } from '../support/peers.mjs'
import { measureAll } from '../support/workloads.mjs'

export const title = 'From XML to plain objects, in MB/s of XML'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const toObject = (bytes) => parse(bytes).toObject()

function withBun(paths) {
  const env = { ...process.env, NO_COLOR: '1' }
  return Number(
    execFileSync(here('../node_modules/.bin/bun'), [here('../processes/bun-xml.mjs'), ...paths], { env }),
  )
}

function measure(load) {
  // The JSON goes through bytes, so that it is one flat string, as it would be after a read.
  const jsonOf = (bytes) => Buffer.from(JSON.stringify(toObject(bytes))).toString()
  const works = [load.each(toObject), load.each(JSON.parse, jsonOf)]
  const [own, json, bun] = byTurns(...works.map((work) => () => seconds(work)), () => withBun(load.paths))
  const peers = ['txml', 'fast-xml-parser', 'xml2js'].map((name) => [
    name,
    load.rate(seconds(load.each(parsers[name]))),
  ])
  return {
    'vs-xml': load.rate(own),
    'JSON.parse': load.rate(json),
    'Bun.XML.parse': load.rate(bun),
    '÷ JSON.parse': json / own,
    '÷ Bun.XML': bun / own,
    ...Object.fromEntries(peers),
  }
}

export const run = () => measureAll(measure)
