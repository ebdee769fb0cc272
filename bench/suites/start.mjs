import { realFile } from '../support/corpus.mjs'
import { fresh, median } from '../support/measure.mjs'

export const title = 'Loading the library and making objects of one message in a fresh process, in milliseconds'

function measure(how) {
  const { path } = realFile('SAML')
  const runs = Array.from({ length: 21 }, () =>
    ['vs-xml', 'fast-xml-parser'].map((library) => fresh('start', library, how, path)),
  )
  const [own, peer] = [0, 1].map((index) => median(runs.map((times) => times[index])))
  return { by: how, 'vs-xml': own, 'fast-xml-parser': peer, ratio: peer / own }
}

export const run = () => ['require', 'import'].map(measure)
