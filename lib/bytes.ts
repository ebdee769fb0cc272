// Making arrays of bytes.
import { constants } from 'node:buffer'
import { XmlError } from './error.js'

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

/** The bytes start at a multiple of 4. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4))
}
