import { Readable } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { vsXml } from './support/index.mjs'

const { records } = vsXml

/** Each gives a source that sends `text` and then waits for ever, and that calls `onClose` when it is closed. */
const sources = {
  'a Node stream'(text, onClose) {
    const stream = new Readable({ read() {} }).on('close', onClose)
    stream.push(text)
    return stream
  },
  'a web stream': (text, cancel) => new ReadableStream({ start: (queue) => queue.enqueue(text), cancel }),
  'an object with only getReader'(text, onClose) {
    const stream = sources['a web stream'](text, onClose)
    return { getReader: () => stream.getReader() }
  },
  'an iterator'(text, onClose) {
    const results = [{ done: false, value: text }]
    const iterator = {
      next: () => results.pop() ?? new Promise(() => {}),
      async return() {
        onClose()
        return { done: true }
      },
    }
    return { [Symbol.asyncIterator]: () => iterator }
  },
}

describe.each(Object.entries(sources))('%s is closed once', (_, make) => {
  async function closings(text, use) {
    const onClose = vi.fn()
    await use(records(make(text, onClose), 'a'))
    await setImmediate()
    return onClose.mock.calls.length
  }

  test('by return before the first record', async () => {
    expect(await closings('<r>', (found) => found.return())).toBe(1)
    expect(await closings('<r>', (found) => found.batches().return())).toBe(1)
  })

  test('by return after a record', async () => {
    const use = async (found) => {
      expect((await found.next()).value.text).toBe('1')
      await found.return()
      await found.return()
      expect((await found.next()).done).toBe(true)
    }
    expect(await closings('<r><a>1</a><a>2</a>', use)).toBe(1)
  })

  test('by return while a chunk is awaited', async () => {
    const use = async (found) => {
      found.next()
      await setImmediate()
      await found.return()
    }
    expect(await closings('<r>', use)).toBe(1)
  })

  test('by an error', async () => {
    const use = (found) => expect(found.next()).rejects.toMatchObject({ code: 'TAG_MISMATCH' })
    expect(await closings('<r></b><a/>', use)).toBe(1)
  })
})

test('a web stream that has ended is unlocked', async () => {
  const stream = new Blob(['<r><a/></r>']).stream()
  const names = []
  for await (const record of records(stream, 'a')) names.push(record.name)
  expect([names, stream.locked]).toEqual([['a'], false])
})
