import { execFileSync } from 'node:child_process'
import { getEventListeners } from 'node:events'
import { writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { entry, errorOf, isWasm, runScript, temporaryFolder, vsXml } from './support/index.mjs'

const { parse, parseAsync, parseFile } = vsXml
const folder = temporaryFolder()
const items = (count) => `<r>${'<a k="v">😀</a>'.repeat(count)}</r>`
const sameImage = (left, right) => Buffer.compare(left.toImage(), right.toImage()) === 0

test.each([
  ['a tiny input', items(1)],
  ['a small one', items(20_000)],
  ['one of several slices', items(400_000)],
  ['one that outgrows its estimate', `<!DOCTYPE r [<!ENTITY e "<b/><b/><b/>">]><r>${'&e;'.repeat(60_000)}</r>`],
  ['one far below its estimate', `<r><![CDATA[${'<b>x'.repeat(60_000)}]]></r>`],
])('%s gives what parse gives', async (_, xml) => {
  for (const options of [undefined, { symbols: 'compress-all' }, { symbols: 'extern' }]) {
    for (const input of [xml, Buffer.from(xml)])
      expect(sameImage(await parseAsync(input, options), parse(input, options))).toBe(true)
  }
})

test('other encodings and errors are as in parse', async () => {
  const japanese = Buffer.concat([
    Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><a>x'),
    Buffer.alloc(600_000, '93fa', 'hex'),
    Buffer.from('</a>'),
  ])
  expect((await parseAsync(japanese)).text).toBe(`x${'日'.repeat(300_000)}`)
  for (const broken of [items(20_000).replace('</r>', '</b>'), items(20_000).replace('</r>', '\ud800')]) {
    await expect(parseAsync(broken)).rejects.toEqual(errorOf(() => parse(broken)))
  }
  await expect(parseAsync(items(20_000), { limits: { maxBytes: 10 } })).rejects.toMatchObject({
    code: 'LIMIT_BYTES',
  })
  await expect(parseAsync(1)).rejects.toThrow(TypeError)
  await expect(parseAsync('<a/>', { signal: true })).rejects.toThrow(TypeError)
})

test('a signal cancels at any stage, and keeps no listener', async () => {
  const input = Buffer.from(items(1_500_000))
  await expect(parseAsync('<a/>', { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' })
  const isOnThread = (signal) => getEventListeners(signal, 'abort').length > 0
  for (const isDue of isWasm ? [() => true] : [() => true, isOnThread]) {
    const controller = new AbortController()
    const parsed = parseAsync(input, { signal: controller.signal })
    while (!isDue(controller.signal)) await setImmediate()
    controller.abort('enough')
    await expect(parsed).rejects.toBe('enough')
  }
  const { signal } = new AbortController()
  await parseAsync(items(20_000), { signal })
  expect(getEventListeners(signal, 'abort')).toEqual([])
})

test('changing or transferring the input meanwhile does no harm', async () => {
  const small = Buffer.from(items(20_000))
  const parsed = parseAsync(small)
  small.fill(0)
  expect((await parsed).root.children()).toHaveLength(20_000)
  const large = Uint8Array.from(Buffer.from(items(400_000)))
  const transferred = parseAsync(large)
  structuredClone(large, { transfer: [large.buffer] })
  await expect(transferred).rejects.toMatchObject({ code: 'DETACHED' })
})

test('a worker can be terminated while it waits for a parse', () => {
  const work = `const { parseAsync } = require(${JSON.stringify(entry)})
    const input = Buffer.from('<r>' + '<a/>'.repeat(2e6) + '</r>')
    for (const size of [input.length, 1e6, 1e6]) (async () => { for (;;) await parseAsync(input.subarray(0, size)).catch(() => {}) })()
    require('node:worker_threads').parentPort.postMessage('busy')`
  const script = `const { Worker } = require('node:worker_threads')
    const stop = (delay) => new Promise((done) => { const worker = new Worker(${JSON.stringify(work)}, { eval: true }).on('message', () => setTimeout(() => done(worker.terminate()), delay)) })
    Promise.all([0, 5, 20, 50].map(stop)).then(() => console.log('alive'))`
  expect(runScript(script)).toBe('alive')
})

test('parseFile reads a file, and says why it cannot', async () => {
  const path = join(folder, 'a.xml')
  for (const xml of [items(1), items(20_000)]) {
    writeFileSync(path, xml)
    expect(sameImage(await parseFile(path), parse(xml))).toBe(true)
  }
  await expect(parseFile(path, { limits: { maxBytes: 100 } })).rejects.toMatchObject({ code: 'LIMIT_BYTES' })
  await expect(parseFile(join(folder, 'absent.xml'))).rejects.toMatchObject({ code: 'ENOENT' })
})

test.skipIf(process.platform === 'win32')('parseFile reads a pipe', async () => {
  const path = join(folder, 'pipe')
  execFileSync('mkfifo', [path])
  for (const signal of [undefined, new AbortController().signal]) {
    const [document] = await Promise.all([parseFile(path, { signal }), writeFile(path, items(20_000))])
    expect(document.root.children()).toHaveLength(20_000)
  }
})

test.skipIf(process.platform !== 'linux').each([
  ['has no writer', ''],
  ['has a writer that is silent', "fs.writeSync(fs.openSync(path, 'r+'), '<a>')"],
])('parseFile heeds its signal while a pipe %s, and lets the process end', (name, write) => {
  const path = join(folder, name)
  execFileSync('mkfifo', [path])
  const script = `const fs = require('node:fs'), path = ${JSON.stringify(path)}, controller = new AbortController()
    ${write}
    vsXml.parseFile(path, { signal: controller.signal }).catch(console.log)
    setTimeout(() => controller.abort('enough'), 50)`
  expect(runScript(script, { timeout: 20_000 })).toBe('enough')
})
