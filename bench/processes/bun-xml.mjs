// Run by Bun: prints the seconds that Bun.XML.parse takes for a file.
import { readFileSync } from 'node:fs'
import { seconds } from '../support/measure.mjs'

const bytes = readFileSync(process.argv[2])
console.log(seconds(() => Bun.XML.parse(bytes)))
