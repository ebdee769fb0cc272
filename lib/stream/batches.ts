import type { Element } from '../tree/nodes.js'
import type { Chunks } from './chunks.js'
import type { Reader } from './reader.js'

/** @internal The batches of a source. Unlike a bare generator, it closes the source also when it has not started, or waits. */
export class Batches {
  readonly #chunks: Chunks
  readonly #reader: Reader
  readonly #generator = this.#read()
  #isSourceOpen = true
  #isClosed = false

  constructor(chunks: Chunks, reader: Reader) {
    this.#chunks = chunks
    this.#reader = reader
  }

  next(): Promise<IteratorResult<Element[]>> {
    return this.#generator.next()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    // This takes effect once a read that is under way has ended, so it is not awaited.
    this.#generator.return(undefined)
    await this.#closeSource()
  }

  async #closeSource(): Promise<void> {
    if (!this.#isSourceOpen) return
    this.#isSourceOpen = false
    await this.#chunks.close()
  }

  async #nextChunk(): Promise<IteratorResult<unknown>> {
    try {
      const result = await this.#chunks.next()
      if (result.done) this.#isSourceOpen = false
      return result
    } catch (error) {
      this.#isSourceOpen = false
      throw error
    }
  }

  async *#read(): AsyncGenerator<Element[]> {
    try {
      for (let chunk = await this.#nextChunk(); !this.#isClosed; chunk = await this.#nextChunk()) {
        if (chunk.done) return yield* this.#reader.finish()
        yield* this.#reader.push(chunk.value)
      }
    } catch (error) {
      // Closing a stream can fail the read that was under way. Otherwise, the first error is the one that counts.
      if (this.#isClosed) return
      await this.#closeSource().catch(() => {})
      throw error
    } finally {
      this.#reader.close()
    }
  }
}
