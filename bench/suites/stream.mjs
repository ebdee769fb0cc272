import { fresh } from '../support/measure.mjs'

export const title = 'Summing one field of each record in a generated stream'

export function run() {
  const runs = [
    ['saxes', 0.5],
    ['records', 5],
    ['batches', 5],
  ].map(([reader, gigabytes]) => ({ reader, gigabytes, ...fresh('stream', reader, gigabytes * 1e9) }))
  if (runs.some(({ sumOfBlock }) => sumOfBlock !== runs[0].sumOfBlock)) throw new Error('The readers disagree')
  return runs.map(({ reader, gigabytes, rate, peak }) => ({
    reader,
    GB: gigabytes,
    'MB/s': rate,
    'ratio to saxes': rate / runs[0].rate,
    'peak RSS, MB': peak,
  }))
}
