// Sums the sizes in a generated listing, and prints the seconds and the peak RSS.
import { SaxesParser } from 'saxes'
import { records } from '../../dist/index.mjs'
import { listingBlock, listingHead, listingTail } from '../support/generated.mjs'

const [reader, size] = process.argv.slice(2)
const block = listingBlock()
const blocks = Math.ceil(Number(size) / block.length)

async function* chunks() {
  yield Buffer.from(listingHead)
  for (let count = 0; count < blocks; count++) yield block
  yield Buffer.from(listingTail)
}

let total = 0
const readers = {
  async records() {
    for await (const item of records(chunks(), 'Contents')) total += Number(item.child('Size').text)
  },
  async batches() {
    for await (const batch of records(chunks(), 'Contents').batches()) {
      for (const item of batch) total += Number(item.child('Size').text)
    }
  },
  async saxes() {
    const parser = new SaxesParser({ xmlns: true })
    const decoder = new TextDecoder()
    let isSize = false
    parser.on('opentag', ({ name }) => {
      isSize = name === 'Size'
    })
    parser.on('text', (text) => {
      if (isSize) total += Number(text)
    })
    for await (const chunk of chunks()) parser.write(decoder.decode(chunk, { stream: true }))
    parser.close()
  },
}

const start = performance.now()
await readers[reader]()
const rate = (blocks * block.length) / (performance.now() - start) / 1e3
console.log(
  JSON.stringify({ rate, sumOfBlock: total / blocks, peak: (process.resourceUsage().maxRSS * 1024) / 1e6 }),
)
