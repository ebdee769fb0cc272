// Reading files. Node's `fs` opens each one, so its permission model and its handling of paths apply.
import type { Path } from '../../check.js'
import { outOfMemory } from '../../error.js'
import { type Signal, untilAborted } from '../../waiting.js'
import type { CheckSize, Prepare } from '../platform.js'
import { builtin } from './builtin.js'
import { checkPath, fileError } from './path.js'

const fs = builtin('fs')
const { closeSync, constants, fstatSync, openSync, readFileSync } = fs

/** Up to this size reading is about as quick as mapping, and a process may have only so many mappings. */
const LARGEST_READ_IMAGE = 256 * 1024
const LARGEST_READ = 8 * 1024 * 1024
const PART_SIZE = 1024 * 1024

function allocate(size: number): Uint8Array {
  try {
    return builtin('buffer').Buffer.allocUnsafeSlow(size)
  } catch {
    throw outOfMemory(size)
  }
}

/** A small buffer from `fs` lies in a pool that the process shares. */
function ownBufferOf(bytes: Uint8Array): ArrayBufferLike {
  return bytes.length === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer
}

/** @internal */
export function readImage(given: Path, map: (path: string) => ArrayBuffer | undefined): ArrayBufferLike {
  const path = checkPath(given)
  let file: number | undefined
  try {
    file = openSync(path, 'r')
    const status = fstatSync(file)
    const isLarge = status.isFile() && status.size > LARGEST_READ_IMAGE
    return (isLarge && map(builtin('path').toNamespacedPath(path))) || ownBufferOf(readFileSync(file))
  } catch (error) {
    throw fileError('open', path, error)
  } finally {
    if (file !== undefined) closeSync(file)
  }
}

/** The event loop watches a pipe. A read would block a thread of the pool, which no signal could free. */
async function readPipe(path: string, checkSize: CheckSize, signal: Signal): Promise<Uint8Array[]> {
  const { Socket } = builtin('net')
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
  const pipe = new Socket({ fd, readable: true, writable: false })
  async function collect(): Promise<Uint8Array[]> {
    const parts: Uint8Array[] = []
    let total = 0
    for await (const part of pipe) {
      total += part.length
      checkSize(total)
      parts.push(part)
    }
    return parts
  }
  return untilAborted(collect(), signal, () => pipe.destroy())
}

async function readParts(
  path: string,
  checkSize: CheckSize,
  signal: Signal | undefined,
  prepare: Prepare,
): Promise<Uint8Array[]> {
  // Only on Linux is it certain that a pipe which has had no writer yet does not seem to have ended.
  if (signal !== undefined && process.platform === 'linux' && (await fs.promises.stat(path)).isFIFO()) {
    signal.throwIfAborted()
    return readPipe(path, checkSize, signal)
  }
  const file = await fs.promises.open(path)
  try {
    // One byte more shows the end of a file at once. A pipe has no size, and a file may grow.
    const parts: Uint8Array[] = []
    const { size } = await file.stat()
    checkSize(size)
    for (let total = 0, filled = 0, part = allocate(size + 1); ; ) {
      signal?.throwIfAborted()
      const end = Math.min(part.length, filled + LARGEST_READ)
      if (total < size && size > PART_SIZE) prepare(part, filled, end)
      const { bytesRead } = await file.read(part, filled, end - filled, null)
      filled += bytesRead
      total += bytesRead
      checkSize(total)
      if (bytesRead > 0 && filled < part.length) continue
      parts.push(part.subarray(0, filled))
      if (bytesRead === 0) return parts
      part = allocate(PART_SIZE)
      filled = 0
    }
  } finally {
    await file.close()
  }
}

/** @internal */
export function readInput(
  path: Path,
  checkSize: CheckSize,
  signal: Signal | undefined,
  prepare: Prepare,
): Promise<Uint8Array[]> {
  return untilAborted(readParts(checkPath(path), checkSize, signal, prepare), signal)
}
