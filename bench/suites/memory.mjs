import { largeFiles } from '../support/corpus.mjs'
import { fresh, median } from '../support/measure.mjs'

export const title = 'Memory, and the first parse in a fresh process'

function measure({ name, path, bytes }) {
  const runs = Array.from({ length: 5 }, () => fresh('first-parse', path))
  const middle = (key) => median(runs.map((one) => one[key]))
  return {
    file: name,
    'input, MB': bytes.length / 1e6,
    'allocated ÷ input': middle('held') / bytes.length,
    'image ÷ input': middle('image') / bytes.length,
    'import, ms': middle('load'),
    'first parse, ms': middle('parse'),
  }
}

export const run = () => largeFiles().map(measure)
