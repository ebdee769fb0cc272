// The MB/s of parseAsync on documents of 1 MB, with several calls under way at once.
import { parseAsync } from '../../dist/index.mjs'
import { listing } from '../support/generated.mjs'
import { asyncSeconds, median } from '../support/measure.mjs'

const bytes = Buffer.from(listing(1e6))
const rate = async (streams) => bytes.length / (await asyncSeconds(() => parseAsync(bytes), streams)) / 1e6

// By turns, since these figures depend on the scheduler and drift.
const turns = []
while (turns.length < 5) turns.push([await rate(1), await rate(2), await rate(4)])
const [one, two, four] = [0, 1, 2].map((index) => median(turns.map((turn) => turn[index])))
console.log(JSON.stringify({ one, two, four }))
