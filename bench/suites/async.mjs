import { monitorEventLoopDelay } from 'node:perf_hooks'
import { parseAsync } from '../../dist/index.mjs'
import { listing } from '../support/generated.mjs'
import { fresh } from '../support/measure.mjs'

export const title = 'parseAsync on generated S3 listings'

function ratesWith(threads) {
  process.env.UV_THREADPOOL_SIZE = threads
  return fresh('streams')
}

export async function run() {
  const large = Buffer.from(listing(1e8))
  globalThis.gc?.()
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  for (let count = 0; count < 15; count++) await parseAsync(large)
  delay.disable()
  const [usual, fitted] = [ratesWith(4), ratesWith(2)]
  return Object.entries({
    'one stream of 1 MB documents, MB/s': usual.one,
    'two streams ÷ one': usual.two / usual.one,
    'four streams ÷ one': usual.four / usual.one,
    'two streams ÷ one, with `UV_THREADPOOL_SIZE=2`': fitted.two / fitted.one,
    'event loop delay during 100 MB documents, 99th percentile, ms': delay.percentile(99) / 1e6,
    'the same, longest, ms': delay.max / 1e6,
  }).map(([measure, figure]) => ({ measure, figure }))
}
