// The drop-ins on the benchmark's real files, and in place of the original under a package that needs it.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { messages } from '../../bench/support/corpus.mjs'
import { asXmlReads, differenceOf, PARTS } from '../support/drop-ins.mjs'
import { seeded } from '../support/seeded.mjs'
import { Project, tarball, tool } from './project.mjs'

test.each(PARTS)('%s: real files, with seeded options', (part) => {
  for (const { bytes } of messages()) {
    const [xml, random] = [asXmlReads(bytes.toString()), seeded(bytes.length)]
    for (let round = 0; round < 20; round++) expect(differenceOf(part, xml, random)).toBeUndefined()
  }
})

test('rss-parser runs on vs-xml after the steps of docs/migrating.md', () => {
  const project = new Project()
  mkdirSync(project.path('xml2js'))
  writeFileSync(project.path('xml2js/package.json'), '{ "name": "xml2js", "version": "0.6.2" }')
  writeFileSync(project.path('xml2js/index.js'), "module.exports = require('vs-xml/xml2js')")
  const dependencies = { 'rss-parser': '3.13.0', 'vs-xml': `file:${tarball}`, xml2js: 'file:xml2js' }
  writeFileSync(project.path('package.json'), JSON.stringify({ dependencies, overrides: { xml2js: '$xml2js' } }))
  project.install('--ignore-scripts')

  const script = `const parser = new (require('rss-parser'))()
    const title = (xml) => parser.parseString(xml).then(({ items }) => items[0].title, ({ code }) => code)
    Promise.all(['<rss version="2.0"><channel><item><title>Tea</title></item></channel></rss>', '<rss></feed>'].map(title))
      .then((results) => console.log(...results))`
  expect(project.run('node', '-e', script)).toBe('Tea TAG_MISMATCH')
  expect(existsSync(project.path('node_modules/sax'))).toBe(false)

  writeFileSync(
    project.path('drop-ins.mjs'),
    `import { XMLParser } from 'vs-xml/fast-xml-parser'
    import shim, { parseStringPromise } from 'xml2js'
    import xml2js, { Parser } from 'vs-xml/xml2js'
    console.log(new XMLParser().parse('<a>1</a>').a + (await parseStringPromise('<a>2</a>')).a, shim.Parser === Parser && xml2js.Parser === Parser)`,
  )
  expect(project.run('node', 'drop-ins.mjs')).toBe('12 true')
  // The bundle for browsers takes `events` from its host, which here is Node.
  project.run(
    tool('esbuild'),
    'drop-ins.mjs',
    '--bundle',
    '--format=esm',
    '--external:events',
    '--outfile=web.mjs',
  )
  expect(project.run('node', 'web.mjs')).toBe('12 true')
})
