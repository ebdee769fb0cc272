import { deepStrictEqual } from 'node:assert'
import { destroy, transform } from 'camaro'
import { parse } from '../../dist/index.mjs'
import { asyncSeconds, compare } from '../support/measure.mjs'
import { tasks } from '../support/shapes.mjs'

export const title = 'Parsing and extracting a typed result, in microseconds'

async function measure({ name, bytes, shape, options, fastXmlParser, template, afterCamaro }) {
  const extract = () => parse(bytes).extract(shape, options)
  const withCamaro = async () => afterCamaro(await transform(bytes.toString(), template))
  deepStrictEqual(fastXmlParser(bytes), extract())
  deepStrictEqual(await withCamaro(), extract())
  const [own, peer] = compare(extract, () => fastXmlParser(bytes))
  const camaro = await asyncSeconds(withCamaro)
  return {
    message: name,
    'vs-xml': own * 1e6,
    'fast-xml-parser': peer * 1e6,
    camaro: camaro * 1e6,
    'ratio to fast-xml-parser': peer / own,
    'ratio to camaro': camaro / own,
  }
}

export async function run() {
  const rows = [await measure(tasks[0]), await measure(tasks[1])]
  // Its workers would keep the process alive.
  await destroy()
  return rows
}
