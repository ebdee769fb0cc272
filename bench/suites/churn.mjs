import { realFile } from '../support/corpus.mjs'
import { fresh } from '../support/measure.mjs'

export const title = 'RSS of a synchronous loop of parses, in MB'

function measure(file, count, failEvery) {
  const { samples, failures, peak } = fresh('many-parses', file.path, count, failEvery)
  return {
    file: file.name,
    parses: count,
    failed: failures,
    ...Object.fromEntries(samples.map((rss, index) => [`after ${25 * (index + 1)}%`, rss])),
    peak,
  }
}

export const run = () => [measure(realFile('freedesktop'), 1000, 1e9), measure(realFile('XML signature'), 1e6, 10)]
