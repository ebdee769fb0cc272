// Parses once, and lets a pool of workers read the same bytes.
import { readFileSync } from 'node:fs'
import { Piscina } from 'piscina'
import { parse } from 'vs-xml'

const catalog = parse(readFileSync(new URL('../catalog.xml', import.meta.url)))
const image = catalog.toImage({ shared: true })
const pool = new Piscina({ filename: new URL('worker.mjs', import.meta.url).href })

// An address names the same node in every thread.
const summaries = await Promise.all(
  catalog.root.children('book').map(({ address }) => pool.run({ image, address })),
)
console.log(summaries.join('\n'))
await pool.close()
