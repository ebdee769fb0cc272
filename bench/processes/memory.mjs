// Prints the bytes that a document holds, and those of its image.
import { readFileSync } from 'node:fs'
import { parse } from '../../dist/index.mjs'

const bytes = readFileSync(process.argv[2])
// Small documents share their memory, so this is the mean of 10 MB of them.
const before = process.memoryUsage().arrayBuffers
const kept = Array.from({ length: Math.ceil(1e7 / bytes.length) }, () => parse(bytes))
const held = (process.memoryUsage().arrayBuffers - before) / kept.length
console.log(JSON.stringify({ held, image: kept[0].toImage().length }))
