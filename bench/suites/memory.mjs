import { largeFiles } from '../support/corpus.mjs'
import { fresh } from '../support/measure.mjs'

export const title = 'Memory'

function measure({ name, path, bytes }) {
  const { held, image } = fresh('memory', path)
  return {
    file: name,
    'input, MB': bytes.length / 1e6,
    'allocated ÷ input': held / bytes.length,
    'image ÷ input': image / bytes.length,
  }
}

export const run = () => largeFiles().map(measure)
