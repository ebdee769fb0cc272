// Prints the milliseconds from before loading a library, by `import` or `require`, to the objects of a first message.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const [library, how, path] = process.argv.slice(2)
const text = readFileSync(path, 'utf8')
const require = createRequire(import.meta.url)
const isOurs = library === 'vs-xml'
const name = isOurs ? `../../dist/index.${how === 'import' ? 'mjs' : 'js'}` : library

const start = performance.now()
const { parse, XMLParser } = how === 'import' ? await import(name) : require(name)
const value = isOurs ? parse(text).toObject() : new XMLParser({ ignoreAttributes: false }).parse(text)
const taken = performance.now() - start
console.log(Object.keys(value).length > 0 ? taken : null)
