import { parse } from '../../dist/index.mjs'
import { compare } from '../support/measure.mjs'
import { soap } from '../support/messages.mjs'
import { fastXmlParser } from '../support/peers.mjs'

export const title = 'A generated SOAP message of 1 KB, in microseconds'

export function run() {
  const bytes = Buffer.from(soap(1000))
  return Object.entries({ Buffer: bytes, string: bytes.toString() }).map(([from, input]) => {
    const [own, peer] = compare(
      () => parse(input),
      () => fastXmlParser.parse(input),
    )
    return { from, 'vs-xml': own * 1e6, 'fast-xml-parser': peer * 1e6, ratio: peer / own }
  })
}
