import { open } from 'node:fs/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { Image } from '../arena/image.js'
import { allocate, Memory } from '../arena/memory.js'
import { checkOptions, checkPath, mistake, type Path } from '../check.js'
import { XmlError } from '../error.js'
import { native, rethrow } from '../native/index.js'
import { type Document, documentOf } from '../tree/nodes.js'
import { ForeignDecoder } from './foreign.js'
import { cutPoint, encode, type Input, inputBytes } from './input.js'
import { asDecoded, PARSE_OPTIONS, type ParseOptions, type Settings, settingsOf } from './options.js'
import { parseWith } from './parse.js'

/** The part of an AbortSignal that is used. */
export interface Signal {
  readonly reason: unknown
  throwIfAborted(): void
  addEventListener(type: 'abort', listener: () => void): void
  removeEventListener(type: 'abort', listener: () => void): void
}

export interface AsyncOptions extends ParseOptions {
  /** Rejects the promise with the signal's reason, and stops the work. */
  readonly signal?: Signal | undefined
}

/** Up to this size, parsing takes about as long as the hop to another thread and back. */
const TINY = 128 * 1024
/** What is copied, or decoded, in one turn of the event loop. */
const COPY_SLICE = 1024 * 1024
const DECODE_SLICE = 256 * 1024
const LARGEST_INPUT = 2 ** 31 - 1

/** Copies of the input that can be used again: fresh pages cost as much as parsing them. */
const spares: Uint8Array[] = []
const MOST_SPARES = 4
const SPARE_SIZE = 2 * 1024 * 1024

class Job {
  readonly settings: Settings
  private readonly signal: Signal | undefined
  private spare: Uint8Array | undefined = undefined

  constructor(options: AsyncOptions | undefined) {
    const checked = checkOptions(options, [...PARSE_OPTIONS, 'signal'])
    this.settings = settingsOf(checked)
    this.signal = checked.signal
    if (this.signal !== undefined && typeof this.signal?.throwIfAborted !== 'function')
      throw mistake('signal', 'an AbortSignal', this.signal)
    this.signal?.throwIfAborted()
  }

  /** Refuses a large input before it is read or copied. */
  checkSize(size: number): void {
    const most = Math.min(this.settings.details?.maxBytes ?? LARGEST_INPUT, LARGEST_INPUT)
    if (size > most)
      throw new XmlError(
        'LIMIT_BYTES',
        `The input has more than the ${most} bytes that limits.maxBytes allows; read it with records`,
      )
  }

  private async pause(): Promise<void> {
    await nextTurn()
    this.signal?.throwIfAborted()
  }

  /** The parts in one array that nothing else can change or transfer. */
  async copy(parts: readonly Uint8Array[]): Promise<Uint8Array> {
    const sizes = parts.map((part) => part.length)
    const total = sizes.reduce((sum, size) => sum + size, 0)
    this.checkSize(total)
    const takesSpare = total <= SPARE_SIZE && !this.settings.isExternal && this.spare === undefined
    if (takesSpare) this.spare = spares.pop() ?? allocate(SPARE_SIZE)
    const copy = takesSpare ? (this.spare as Uint8Array).subarray(0, total) : native.reserve(total, allocate)
    for (let index = 0, from = 0, done = 0, sincePause = 0; done < total; ) {
      const part = parts[index] as Uint8Array
      if (part.length !== sizes[index])
        throw new XmlError('DETACHED', 'The input was transferred or resized while it was being read')
      const slice = part.subarray(from, from + COPY_SLICE)
      copy.set(slice, done)
      done += slice.length
      sincePause += slice.length
      from = from + slice.length === part.length ? 0 : from + slice.length
      if (from === 0) index++
      if (sincePause < COPY_SLICE || done === total) continue
      sincePause = 0
      await this.pause()
    }
    return copy
  }

  /** Calls `convert` for the slices that start at 0 and wherever it says that the last one ended. */
  async convert(size: number, convert: (start: number, end: number) => [Uint8Array, number]): Promise<Document> {
    const parts: Uint8Array[] = []
    for (let start = 0; start < size; ) {
      if (start > 0) await this.pause()
      const [part, end] = convert(start, Math.min(start + DECODE_SLICE, size))
      parts.push(part)
      start = end
    }
    return this.run(await this.copy(parts), asDecoded(this.settings))
  }

  /** Nothing else holds `bytes`. */
  async parse(bytes: Uint8Array): Promise<Document> {
    const label = native.foreignEncoding(bytes.subarray(0, TINY), this.settings.details?.encoding ?? '', true)
    if (!label) return this.run(bytes, this.settings)
    const decoder = new ForeignDecoder(label)
    return this.convert(bytes.length, (start, end) => [
      decoder.decode(bytes.subarray(start, end), end === bytes.length),
      end,
    ]).catch((error) => {
      throw decoder.explain(error)
    })
  }

  private async run(bytes: Uint8Array, { switches, details, isExternal }: Settings): Promise<Document> {
    const { signal } = this
    const block = native.reserve(native.estimate(bytes), allocate)
    signal?.throwIfAborted()
    const cancellation = new Uint8Array(new ArrayBuffer(1))
    const array = await new Promise<Uint8Array>((resolve, reject) => {
      const cancel = () => {
        cancellation[0] = 1
        reject(signal?.reason)
      }
      const parsed = native.parseAsync(bytes, switches, details, block, cancellation, allocate)
      signal?.addEventListener('abort', cancel)
      parsed
        .catch(rethrow)
        .finally(() => signal?.removeEventListener('abort', cancel))
        .then(resolve, reject)
    })
    if (this.spare !== undefined && spares.length < MOST_SPARES) spares.push(this.spare)
    return documentOf(new Image(new Memory(array), 0, isExternal ? bytes : undefined))
  }
}

/**
 * Parses on another thread. The first MiB of bytes is copied before this returns, and the rest over the next
 * turns of the event loop: leave a larger input unchanged until the promise settles.
 */
export async function parseAsync(input: Input, options?: AsyncOptions): Promise<Document> {
  const job = new Job(options)
  const source = typeof input === 'string' ? input : inputBytes(input)
  if (source.length <= TINY) return parseWith(source, job.settings)
  if (typeof source !== 'string') return job.parse(await job.copy([source]))
  job.checkSize(source.length)
  return job.convert(source.length, (start, wanted) => {
    const end = wanted === source.length ? wanted : cutPoint(source, wanted)
    return [encode(source.slice(start, end)), end]
  })
}

/** Reads and parses a file off the event loop. A failure to read it is Node's own error, such as `ENOENT`. */
export async function parseFile(path: Path, options?: AsyncOptions): Promise<Document> {
  const job = new Job(options)
  const file = await open(checkPath(path))
  try {
    // One byte more shows the end of a file at once. A pipe has no size, and a file may grow.
    const parts: Uint8Array[] = []
    const { size } = await file.stat()
    job.checkSize(size)
    for (let total = 0, filled = 0, part = native.reserve(size + 1, allocate); ; ) {
      const { bytesRead } = await file.read(part, filled, Math.min(part.length - filled, 64 * COPY_SLICE), null)
      options?.signal?.throwIfAborted()
      filled += bytesRead
      total += bytesRead
      job.checkSize(total)
      if (bytesRead > 0 && filled < part.length) continue
      parts.push(part.subarray(0, filled))
      if (bytesRead === 0) break
      part = allocate(COPY_SLICE)
      filled = 0
    }
    const bytes = parts.length === 1 ? (parts[0] as Uint8Array) : await job.copy(parts)
    return bytes.length <= TINY ? parseWith(bytes, job.settings) : await job.parse(bytes)
  } finally {
    await file.close()
  }
}
