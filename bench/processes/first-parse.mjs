// Prints what loading the package and one parse take in a fresh process, and the memory that the document holds.
import { readFileSync } from 'node:fs'

const bytes = readFileSync(process.argv[2])
const start = performance.now()
const { parse } = await import('../../dist/index.mjs')
const loaded = performance.now()
const before = process.memoryUsage().arrayBuffers
const begun = performance.now()
const document = parse(bytes)
const parsed = performance.now()
const held = process.memoryUsage().arrayBuffers - before
console.log(
  JSON.stringify({ load: loaded - start, parse: parsed - begun, held, image: document.toImage().length }),
)
