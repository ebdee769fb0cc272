import type { Arena } from '../arena/arena.js'
import type { Image } from '../arena/image.js'
import { allocate, asBuffer } from '../arena/memory.js'
import { allocateImage, placeImage } from '../arena/placement.js'
import { XmlError } from '../error.js'
import type { Handle } from '../native/addon.js'
import { native } from '../native/index.js'
import { encode } from '../parse/input.js'

const BATCH_SIZE = 16 * 1024
/** Ends each string of an event. */
const SEPARATOR = 0xff

/** The C++ builder. Events cross in batches, so an error is thrown by a later call, and then by every call. */
export class NativeBuilder {
  private readonly handle: Handle<'builder'>
  private batch = allocate(1024)
  private size = 0
  private failure: unknown = undefined

  constructor(switches: number, isArchive: boolean) {
    this.handle = native.createBuilder(switches, isArchive)
  }

  send(event: number, first: string, second: string): void {
    if (this.failure !== undefined) throw this.failure
    const most = 3 * (first.length + second.length + 1)
    if (this.size + most > this.batch.length) {
      this.flush()
      if (this.batch.length < Math.max(most, BATCH_SIZE)) this.batch = allocate(Math.max(most, BATCH_SIZE))
    }
    this.batch[this.size++] = event
    this.put(first)
    this.put(second)
  }

  append(arena: Arena, address: number): void {
    const node = arena.forNative(address)
    this.flush()
    this.run(() => native.append(this.handle, ...node))
  }

  /** A name that is refused leaves the builder as it was. */
  add(name: string, document: Arena): void {
    this.flush()
    native.add(this.handle, encode(name), ...document.forNative(0))
  }

  close(): Image {
    this.flush()
    const image = this.run(() => placeImage(() => native.close(this.handle, allocateImage)))
    this.failure = new XmlError('BUILDER_MISUSE', 'The builder is closed')
    return image
  }

  private put(text: string): void {
    const { batch, size } = this
    let length = 0
    // A call into Node costs more than copying a short ASCII string.
    if (text.length <= 48) {
      for (; length < text.length && text.charCodeAt(length) < 0x80; length++)
        batch[size + length] = text.charCodeAt(length)
    }
    if (length < text.length)
      length = text.isWellFormed() ? batch.write(text, size) : asBuffer(encode(text)).copy(batch, size)
    batch[size + length] = SEPARATOR
    this.size = size + length + 1
  }

  private flush(): void {
    if (this.failure !== undefined) throw this.failure
    const size = this.size
    this.size = 0
    if (size > 0) this.run(() => native.send(this.handle, this.batch, size))
  }

  private run<Result>(call: () => Result): Result {
    try {
      return call()
    } catch (error) {
      this.failure = error
      throw error
    }
  }
}
