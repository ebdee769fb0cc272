import { rmSync } from 'node:fs'
import { parse } from '../../dist/index.mjs'
import { store } from '../support/corpus.mjs'
import { listingBlock, listingHead, listingTail } from '../support/generated.mjs'
import { byTurns, native, seconds } from '../support/measure.mjs'
import { megabytesPerSecond } from '../support/report.mjs'

export const title = 'Parsing a generated S3 listing of growing size, in MB/s'

function measure([size, bytes]) {
  const block = listingBlock()
  const body = Buffer.alloc(Math.ceil(bytes / block.length) * block.length, block)
  const file = store(size, Buffer.concat([Buffer.from(listingHead), body, Buffer.from(listingTail)]))
  const [cpp, node] = byTurns(
    () => native(['parse', file.path]),
    () => seconds(() => parse(file.bytes).root.name),
  )
  rmSync(file.path)
  return {
    size,
    'vs-xml, Node': megabytesPerSecond(file, node),
    'vs-xml, C++': megabytesPerSecond(file, cpp.vsXml),
    pugixml: megabytesPerSecond(file, cpp.pugixml),
    'Node ÷ pugixml': cpp.pugixml / node,
  }
}

export const run = () => Object.entries({ '10 MB': 1e7, '100 MB': 1e8, '1 GiB': 2 ** 30 }).map(measure)
