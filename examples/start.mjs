// npm start [-- FILE]: parses a file and prints what it holds.
import { readFileSync } from 'node:fs'
import { buildInfo, parse, XmlError } from 'vs-xml'

const path = process.argv[2] ?? new URL('catalog.xml', import.meta.url)

try {
  const document = parse(readFileSync(path))
  const counts = new Map()
  for (const cursor = document.cursor(); cursor.gotoNext(); ) {
    if (cursor.kind === 'element') counts.set(cursor.name, (counts.get(cursor.name) ?? 0) + 1)
  }
  console.log(`vs-xml ${buildInfo().version} (${buildInfo().kernel}) read <${document.root.name}>:`)
  for (const [name, count] of [...counts].slice(0, 20)) console.log(`${String(count).padStart(8)}  <${name}>`)
  for (const book of document.root.children('book'))
    console.log(`book ${book.attr('id')}: ${book.child('title')?.text}`)
} catch (error) {
  if (!(error instanceof XmlError) && error.syscall === undefined) throw error
  console.error(error.message)
  process.exitCode = 1
}
