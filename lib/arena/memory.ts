import { constants } from 'node:buffer'
import { XmlError } from '../error.js'
import { definitions } from '../native/index.js'

const COUNT_SHIFT = 32 - 8 * definitions.layout.countSize

export function detached(): never {
  throw new XmlError(
    'DETACHED',
    'The memory of this document is gone: it was closed, or its buffer was transferred',
  )
}

/** Typed views of one block of memory, which may hold many images. */
export class Memory {
  readonly bytes: Buffer
  readonly words: Int32Array

  /** The bytes start at a multiple of 4. */
  constructor(bytes: Uint8Array) {
    this.bytes = asBuffer(bytes)
    this.words = new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4))
  }

  /** A 32-bit field at a multiple of 4. */
  word(at: number): number {
    return this.words[at / 4] ?? detached()
  }

  /** A 64-bit field at a multiple of 8. */
  long(at: number): number {
    const low = this.word(at)
    const high = this.word(at + 4)
    return high === 0 && low >= 0 ? low : high * 2 ** 32 + (low >>> 0)
  }

  byte(at: number): number {
    return this.bytes[at] ?? detached()
  }

  /** A 32-bit field anywhere. */
  packed(at: number): number {
    return this.byte(at) | (this.byte(at + 1) << 8) | (this.byte(at + 2) << 16) | (this.byte(at + 3) << 24)
  }

  /** A field of the layout's type for counts, anywhere. */
  count(at: number): number {
    return (this.packed(at) << COUNT_SHIFT) >>> COUNT_SHIFT
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

function allocateWith(size: number, create: (size: number) => Buffer): Buffer {
  if (size > constants.MAX_LENGTH) {
    throw new XmlError(
      'LIMIT_LAYOUT',
      `This needs ${size} bytes, and a buffer of this runtime holds at most ${constants.MAX_LENGTH}; read large input with records`,
    )
  }
  try {
    return create(size)
  } catch {
    throw new XmlError('OUT_OF_MEMORY', `Out of memory: ${size} bytes could not be allocated`)
  }
}

const { allocUnsafeSlow } = Buffer

/** A buffer of its own, with arbitrary content. */
export function allocate(size: number): Buffer {
  return allocateWith(size, allocUnsafeSlow)
}

export function allocateShared(size: number): Buffer {
  return allocateWith(size, () => Buffer.from(new SharedArrayBuffer(size)))
}

/** The parts in one buffer. Unlike `Buffer.concat`, it takes no memory from the pool that the process shares. */
export function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0] as Uint8Array
  const whole = allocate(parts.reduce((size, part) => size + part.length, 0))
  let size = 0
  for (const part of parts) {
    whole.set(part, size)
    size += part.length
  }
  return whole
}

export function copyOf(bytes: Uint8Array): Buffer {
  const copy = allocate(bytes.length)
  copy.set(bytes)
  return copy
}
