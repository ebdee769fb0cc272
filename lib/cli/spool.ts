import { createReadStream, lstatSync, openSync, unlinkSync, writeFileSync } from 'node:fs'
import { temporaryBeside } from '../platform/node/replace.js'

const MOST_IN_MEMORY = 16 * 1024 * 1024

/**
 * Holds output until it is complete. While a command computes, no signal handler could run to remove a temporary
 * file. So what does not fit in memory goes to a file that has no name, and vanishes however the process ends.
 */
export class Spool {
  private readonly target: string
  private chunks: Uint8Array[] = []
  private size = 0
  private file: number | undefined = undefined

  /** The file is made beside `target`, where there must be room for the output anyway. */
  constructor(target: string) {
    this.target = target
  }

  add(chunk: Uint8Array): void {
    if (this.size > MOST_IN_MEMORY) this.spill()
    this.chunks.push(chunk)
    this.size += chunk.length
  }

  async *read(): AsyncGenerator<Uint8Array> {
    if (this.file !== undefined)
      yield* createReadStream('', { fd: this.file, start: 0, autoClose: false, highWaterMark: 1 << 20 })
    yield* this.chunks
  }

  private spill(): void {
    while (this.file === undefined) {
      const path = temporaryBeside(this.target)
      if (lstatSync(path, { throwIfNoEntry: false }) !== undefined) continue
      this.file = openSync(path, 'wx+', 0o600)
      unlinkSync(path)
    }
    for (const chunk of this.chunks) writeFileSync(this.file, chunk)
    this.chunks = []
    this.size = 0
  }
}
