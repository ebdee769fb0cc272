import { writeFileSync } from 'node:fs'
import { parse } from '../../dist/index.mjs'
import { chart } from '../support/chart.mjs'
import { generatedFiles, realFiles } from '../support/corpus.mjs'
import { byTurns, native, seconds } from '../support/measure.mjs'
import { parsers } from '../support/peers.mjs'
import { megabytesPerSecond, withMean } from '../support/report.mjs'

export const title = 'Parsing, in MB/s'

function measure(file) {
  const [cpp, node] = byTurns(
    () => native(['parse', file.path]),
    () => seconds(() => parse(file.bytes)),
  )
  const peers = Object.entries(parsers).map(([name, work]) => [
    name,
    megabytesPerSecond(
      file,
      seconds(() => work(file.bytes)),
    ),
  ])
  return {
    file: file.name,
    'vs-xml, Node': megabytesPerSecond(file, node),
    'vs-xml, C++': megabytesPerSecond(file, cpp.vsXml),
    pugixml: megabytesPerSecond(file, cpp.pugixml),
    'Node ÷ pugixml': cpp.pugixml / node,
    'C++ ÷ pugixml': cpp.pugixml / cpp.vsXml,
    ...Object.fromEntries(peers),
  }
}

export const run = () => [...withMean(realFiles().map(measure)), ...generatedFiles().map(measure)]

export function publish(rows) {
  const bars = Object.entries(rows.find(({ file }) => file.includes('mean'))).filter(
    ([column]) => column !== 'file' && !column.includes('÷'),
  )
  const svg = chart(
    'Parsing six real files, in MB/s (geometric mean)',
    bars.sort(([, a], [, b]) => b - a),
  )
  writeFileSync(new URL('../../docs/parse.svg', import.meta.url), svg)
}
