// Prints what loading the package and one parse take in a fresh process, and the memory that the document holds.
import { readFileSync } from 'node:fs'

const bytes = readFileSync(process.argv[2])
const start = performance.now()
const { parse } = await import('../../dist/index.mjs')
const loaded = performance.now()

const begun = performance.now()
const document = parse(bytes)
const parsed = performance.now()
// Small documents share their memory, so this is the mean of 10 MB of them.
const before = process.memoryUsage().arrayBuffers
const kept = Array.from({ length: Math.ceil(1e7 / bytes.length) }, () => parse(bytes))
const held = (process.memoryUsage().arrayBuffers - before) / kept.length
console.log(
  JSON.stringify({ load: loaded - start, parse: parsed - begun, held, image: document.toImage().length }),
)
