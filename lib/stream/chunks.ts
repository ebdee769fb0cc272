import { asBytes, mistake } from '../check.js'

/** @internal The chunks of any kind of source. */
export interface Chunks {
  next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>
  /** Closes the source at any stage: before the first chunk, between two, or while one is awaited. */
  close(): unknown
}

interface WebStream {
  getReader(): { read(): Promise<IteratorResult<unknown>>; cancel?(): Promise<void>; releaseLock?(): void }
}

interface NodeStream {
  destroy(): void
  on(event: 'error', listener: () => void): void
}

/** The stream is locked at the first read, as `for await` would lock it. */
function chunksOfWebStream(stream: WebStream): Chunks {
  let reader: ReturnType<WebStream['getReader']> | undefined
  return {
    async next() {
      reader ??= stream.getReader()
      let isDone = true
      try {
        const result = await reader.read()
        isDone = result.done === true
        return result
      } finally {
        if (isDone) reader.releaseLock?.()
      }
    },
    async close() {
      reader ??= stream.getReader()
      await reader.cancel?.()
      reader.releaseLock?.()
    },
  }
}

function chunksOfIterable(source: Partial<AsyncIterable<unknown> & Iterable<unknown> & NodeStream>): Chunks {
  let iterator: AsyncIterator<unknown> | Iterator<unknown> | undefined
  let isBetweenChunks = false
  const begin = () => source[Symbol.asyncIterator]?.() ?? (source as Iterable<unknown>)[Symbol.iterator]()
  return {
    async next() {
      iterator ??= begin()
      isBetweenChunks = false
      const { done, value } = await iterator.next()
      const chunk = await value
      isBetweenChunks = true
      return done ? { done, value: undefined } : { done: false, value: chunk }
    },
    close() {
      // The iterator of a Node stream is a generator, which can clean up only while it rests at a chunk.
      if (!isBetweenChunks && typeof source.destroy === 'function' && typeof source.on === 'function') {
        source.on('error', () => {})
        return source.destroy()
      }
      if (iterator === undefined || isBetweenChunks) return (iterator ?? begin()).return?.()
      // A generator that is busy returns only after its next chunk, which may never come.
      Promise.resolve(iterator.return?.()).catch(() => {})
    },
  }
}

/** @internal */
export function chunksOf(source: unknown): Chunks {
  if (typeof source === 'string' || asBytes(source) !== undefined) return chunksOfIterable([source])
  const object = Object(source)
  if (typeof object.getReader === 'function') return chunksOfWebStream(object)
  if (Symbol.asyncIterator in object || Symbol.iterator in object) return chunksOfIterable(object)
  throw mistake('source', 'a stream or an iterable of chunks', source)
}
