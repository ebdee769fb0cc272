import { largeFiles } from '../support/corpus.mjs'
import { byTurns, native } from '../support/measure.mjs'
import { megabytesPerSecond, withMean } from '../support/report.mjs'

export const title = 'Writing in C++, in MB/s'

function measure(file) {
  const [{ vsXml, pugixml }] = byTurns(() => native(['write', file.path]))
  return {
    file: file.name,
    'vs-xml': megabytesPerSecond(file, vsXml),
    pugixml: megabytesPerSecond(file, pugixml),
    ratio: pugixml / vsXml,
  }
}

export const run = () => withMean(largeFiles().map(measure))
