import { parse } from '../../dist/index.mjs'
import { compare } from '../support/measure.mjs'
import { parsers } from '../support/peers.mjs'

export const title = 'Generated documents whose names never repeat, which no cache can help, in microseconds'

let names = 0
function document() {
  const element = (name) => `<${name} ${name}="value">text</${name}>`
  return Buffer.from(`<r>${Array.from({ length: 40 }, () => element(`name${names++}`)).join('')}</r>`)
}

export function run() {
  const documents = Array.from({ length: 20_000 }, document)
  let next = 0
  const each = (work) => () => work(documents[next++ % documents.length])
  const [own, peer] = compare(
    each((bytes) => parse(bytes).toObject()),
    each(parsers['fast-xml-parser']),
  )
  return [{ 'vs-xml': own * 1e6, 'fast-xml-parser': peer * 1e6, ratio: peer / own }]
}
