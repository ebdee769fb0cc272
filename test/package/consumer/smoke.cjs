// node smoke.cjs [REPORT]: uses each part of the engine once, on any runtime, with no test framework.
// The result is a line of JSON, written to the file REPORT if one is named, since pipes fail under Wine.
const assert = require('node:assert/strict')
const { once } = require('node:events')
const { createReadStream, mkdtempSync, readdirSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const { Worker } = require('node:worker_threads')

const COUNT = 20_000
const items = Array.from({ length: COUNT }, (_, index) => `<item id="${index}">é &amp; 😀 ${index}</item>`)
const xml = `<list>${items.join('')}</list>`

const checks = {
  parse({ parse }) {
    assert.equal(parse(xml).root.child('item').text, 'é & 😀 0')
    assert.equal(parse(Buffer.from(xml)).root.toString(), xml)
    assert.throws(() => parse('<a>\n<b></a>'), { name: 'XmlError', line: 2 })
  },

  encodings({ parse }) {
    assert.equal(parse(Buffer.from('<a>\x8c\x63</a>', 'latin1'), { encoding: 'cp949' }).text, '똠')
  },

  xpath({ parse }) {
    const document = parse(xml)
    assert.equal(document.evaluate('sum(//item/@id)'), (COUNT * (COUNT - 1)) / 2)
    assert.equal(document.selectOne('//item[@id = 7]').text, 'é & 😀 7')
    assert.equal(document.evaluate('concat(1 div 8, " ", number("2.5") * 2)'), '0.125 5')
  },

  async workers({ parse }) {
    const script = `const { parentPort, workerData: { entry, image } } = require('node:worker_threads')
      parentPort.postMessage(require(entry).load(image).evaluate('count(//item)'))`
    const workerData = { entry: require.resolve('vs-xml'), image: parse(xml).toImage({ shared: true }) }
    const count = async () => {
      const worker = new Worker(script, { eval: true, workerData })
      const [[message], [code]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')])
      assert.deepEqual([message, code], [COUNT, 0])
    }
    await Promise.all([count(), count()])
  },

  async images({ parse, open }, folder) {
    const file = join(folder, 'é😀.image')
    await parse('<old/>').save(file)
    await parse(xml).save(file)
    assert.equal(readdirSync(folder).join(), 'é😀.image')
    const document = open(file)
    assert.equal(document.root.toString(), xml)
    document.close()
    assert.throws(() => document.text, { code: 'DETACHED' })
    assert.throws(() => open(join(folder, 'missing')), { code: 'IO' })
  },

  async records({ records }, folder) {
    const file = join(folder, 'list.xml')
    writeFileSync(file, xml)
    const found = []
    for await (const item of records(createReadStream(file), 'item')) found.push(item.toString())
    assert.deepEqual(found, items)
  },

  async parseAsync({ parseAsync }) {
    assert.equal((await parseAsync(xml)).root.toString(), xml)
    await assert.rejects(parseAsync(xml.slice(0, -1)), { name: 'XmlError' })
  },
}

async function smoke() {
  const vsXml = require('vs-xml')
  const failures = {}
  for (const [name, check] of Object.entries(checks)) {
    const folder = mkdtempSync(join(tmpdir(), 'vs-xml-smoke-'))
    try {
      await check(vsXml, folder)
    } catch (error) {
      failures[name] = error.stack.slice(0, 2000)
    } finally {
      rmSync(folder, { recursive: true, force: true })
    }
  }
  const runtime = process.versions.bun ? `Bun ${process.versions.bun}` : `Node ${process.versions.node}`
  const { engine, kernel, compiler } = vsXml.buildInfo()
  const ok = Object.keys(failures).length === 0
  return { ok, runtime, target: `${process.platform}-${process.arch}`, engine, kernel, compiler, failures }
}

async function main(file) {
  // A promise that never settles lets the process end, and that must not pass.
  process.exitCode = 1
  const report = await smoke().catch((error) => ({ ok: false, failures: { load: error.stack } }))
  if (file) writeFileSync(file, JSON.stringify(report))
  else console.log(JSON.stringify(report))
  process.exitCode = report.ok ? 0 : 1
}

module.exports = smoke
if (require.main === module) main(process.argv[2])
