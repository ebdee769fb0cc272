import { monitorEventLoopDelay } from 'node:perf_hooks'
import { parseAsync } from '../../dist/index.mjs'
import { asyncSeconds, median } from '../support/measure.mjs'
import { listing } from '../support/messages.mjs'

export const title = 'parseAsync on generated S3 listings'

export async function run() {
  const small = Buffer.from(listing(1e6))
  // By turns, since this figure depends on the scheduler and drifts.
  const pairs = []
  while (pairs.length < 5)
    pairs.push([await asyncSeconds(() => parseAsync(small)), await asyncSeconds(() => parseAsync(small), 2)])
  const [one, two] = [0, 1].map((index) => median(pairs.map((pair) => pair[index])))
  const large = Buffer.from(listing(1e8))
  globalThis.gc?.()
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  for (let count = 0; count < 15; count++) await parseAsync(large)
  delay.disable()
  return Object.entries({
    'one stream of 1 MB documents, MB/s': small.length / one / 1e6,
    'two streams, MB/s': small.length / two / 1e6,
    'two ÷ one': one / two,
    'event loop delay during 100 MB documents, 99th percentile, ms': delay.percentile(99) / 1e6,
    'the same, longest, ms': delay.max / 1e6,
  }).map(([measure, figure]) => ({ measure, figure }))
}
