import { parse } from '../../dist/index.mjs'
import { generatedFiles, realFiles } from '../support/corpus.mjs'
import { compare } from '../support/measure.mjs'
import { walkWithSaxes } from '../support/peers.mjs'
import { megabytesPerSecond, withMean } from '../support/report.mjs'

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

function measure(file) {
  const [own, peer] = compare(
    () => walk(file.bytes),
    () => walkWithSaxes(file.bytes),
  )
  return {
    file: file.name,
    'vs-xml cursor': megabytesPerSecond(file, own),
    saxes: megabytesPerSecond(file, peer),
    ratio: peer / own,
  }
}

export const run = () => [...withMean(realFiles().map(measure)), ...generatedFiles().map(measure)]
