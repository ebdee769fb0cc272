import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { expect, test } from 'vitest'
import { entry, errorOf, root, runScript, temporaryFolder, vsXml } from './support/index.mjs'

const { parse, load } = vsXml
const folder = temporaryFolder()

function readInWorker(image, address, transferList) {
  const script = `const { parentPort, workerData: { entry, image, address } } = require('node:worker_threads')
    parentPort.postMessage(require(entry).load(image).at(address).toString())`
  return once(new Worker(script, { eval: true, workerData: { entry, image, address }, transferList }), 'message')
}

test('a shared image is read by many workers, where an address means the same node', async () => {
  const document = parse('<r><a>0</a><a>1</a><a>2</a><a>3</a></r>')
  const image = document.toImage({ shared: true })
  expect(image.buffer).toBeInstanceOf(SharedArrayBuffer)
  const read = await Promise.all(document.root.children().map(({ address }) => readInWorker(image, address)))
  expect(read.flat().join('')).toBe('<a>0</a><a>1</a><a>2</a><a>3</a>')
})

test('a transferred image leaves a clear error behind', async () => {
  const original = parse('<r>text</r>')
  const image = original.toImage()
  const loaded = load(image)
  expect(await readInWorker(image, 0, [image.buffer])).toEqual(['<r>text</r>'])
  expect(errorOf(() => loaded.text).code).toBe('DETACHED')
  expect(errorOf(() => load(image)).message).toMatch(/transferred/)
  expect(original.text).toBe('text')
})

test('the process survives workers that are terminated at work', () => {
  const work = `const { parentPort, workerData: { entry, file } } = require('node:worker_threads')
    const { parse, open, DocumentBuilder } = require(entry)
    const xml = Buffer.from('<r>' + '<a k="v">t</a>'.repeat(3e4) + '</r>')
    parse(xml).save(file).then(() => {
      parentPort.postMessage('busy')
      for (;;) {
        new DocumentBuilder().append(open(file).root).close().toString()
        parse('<a/>').save(file + '.other')
        try { parse(xml.subarray(0, 200000)) } catch {}
      }
    })`
  const script = `const { Worker } = require('node:worker_threads')
    const stopped = Array.from({ length: 8 }, (_, index) => new Promise((resolve) => {
      const workerData = { entry: ${JSON.stringify(entry)}, file: ${JSON.stringify(join(folder, 'worker'))} + index }
      const worker = new Worker(${JSON.stringify(work)}, { eval: true, workerData })
      worker.on('message', () => setTimeout(() => resolve(worker.terminate()), index * 3))
    }))
    Promise.all(stopped).then(() => console.log(vsXml.parse('<a>alive</a>').text))`
  expect(runScript(script)).toBe('alive')
})

test('the Piscina example runs', () => {
  const printed = execFileSync(process.execPath, [join(root, 'examples/piscina/main.mjs')], { encoding: 'utf8' })
  expect(printed).toBe('00730: Tides & Harbours\n0E41: Café Gardening\n')
})
