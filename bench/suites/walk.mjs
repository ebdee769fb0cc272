import { parse } from '../../dist/index.mjs'
import { compare } from '../support/measure.mjs'
import { walkWithSaxes } from '../support/peers.mjs'
import { measureAll } from '../support/workloads.mjs'

export const title = 'Parsing, then reading every name and value, in MB/s'

function walk(bytes) {
  let total = 0
  for (const cursor = parse(bytes).cursor(); cursor.gotoNext(); ) {
    if (cursor.kind !== 'element') {
      total += cursor.value.length
      continue
    }
    total += cursor.name.length
    for (let index = 0; index < cursor.attributeCount; index++) {
      total += cursor.attributeName(index).length + cursor.attributeValue(index).length
    }
  }
  return total
}

function measure(load) {
  const [own, peer] = compare(load.each(walk), load.each(walkWithSaxes))
  return { 'vs-xml cursor': load.rate(own), saxes: load.rate(peer), ratio: peer / own }
}

export const run = () => measureAll(measure)
