import { buildInfo } from '../../dist/index.mjs'
import { largeFiles } from '../support/corpus.mjs'
import { byTurns, native } from '../support/measure.mjs'
import { withMean } from '../support/report.mjs'

export const title = 'Parsing in C++ with each kernel, as a ratio to pugixml'

const x86 = ['avx512', 'avx2', 'sse2', 'portable']
const best = buildInfo().kernel
const kernels = best === 'neon' ? ['neon', 'portable'] : x86.slice(x86.indexOf(best))

function ratio(file, kernel) {
  const [{ vsXml, pugixml }] = byTurns(() => native(['parse', file.path], { env: { VS_XML_KERNEL: kernel } }))
  return [kernel, pugixml / vsXml]
}

export const run = () =>
  withMean(
    largeFiles().map((file) => ({
      file: file.name,
      ...Object.fromEntries(kernels.map((kernel) => ratio(file, kernel))),
    })),
  )
