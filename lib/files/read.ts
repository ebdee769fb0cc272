// Reading files. Node's `fs` opens each one, so its permission model and its handling of paths apply.
import { constants as limits } from 'node:buffer'
import { closeSync, constants, fstatSync, openSync, promises, readFileSync } from 'node:fs'
import { toNamespacedPath } from 'node:path'
import { allocate, copyOf } from '../bytes.js'
import type { Path } from '../check.js'
import { engine } from '../engine/index.js'
import { piecesOf } from '../engine/text.js'
import { type Signal, untilAborted } from '../waiting.js'
import { checkPath, fileError } from './path.js'

/** Up to this size reading is about as quick as mapping, and a process may have only so many mappings. */
const LARGEST_READ_IMAGE = 256 * 1024
const LARGEST_READ = 8 * 1024 * 1024
const PART_SIZE = 1024 * 1024

/** @internal The content of an image file, in a buffer of its own. */
export function mapOrRead(given: Path): ArrayBufferLike {
  const path = checkPath(given)
  let file: number | undefined
  try {
    file = openSync(path, 'r')
    const status = fstatSync(file)
    const isLarge = status.isFile() && status.size > LARGEST_READ_IMAGE
    return (
      (isLarge && engine.map(piecesOf(toNamespacedPath(path)), limits.MAX_LENGTH)) ||
      copyOf(readFileSync(file)).buffer
    )
  } catch (error) {
    throw fileError('open', path, error)
  } finally {
    if (file !== undefined) closeSync(file)
  }
}

type CheckSize = (size: number) => void

/** The event loop watches a pipe. A read would block a thread of the pool, which no signal could free. */
async function readPipe(path: string, checkSize: CheckSize, signal: Signal): Promise<Uint8Array[]> {
  const { Socket }: typeof import('node:net') = require('node:net')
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

async function readParts(path: string, checkSize: CheckSize, signal: Signal | undefined): Promise<Uint8Array[]> {
  // Only on Linux is it certain that a pipe which has had no writer yet does not seem to have ended.
  if (signal !== undefined && process.platform === 'linux' && (await promises.stat(path)).isFIFO()) {
    signal.throwIfAborted()
    return readPipe(path, checkSize, signal)
  }
  const file = await promises.open(path)
  try {
    // One byte more shows the end of a file at once. A pipe has no size, and a file may grow.
    const parts: Uint8Array[] = []
    const { size } = await file.stat()
    checkSize(size)
    for (let total = 0, filled = 0, part = allocate(size + 1); ; ) {
      signal?.throwIfAborted()
      const end = Math.min(part.length, filled + LARGEST_READ)
      if (total < size && size > PART_SIZE) engine.prepare(part, filled, end)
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

/** @internal The bytes of a file, in parts. `checkSize` is told the size as soon as more of it is known. */
export function readInput(path: Path, checkSize: CheckSize, signal: Signal | undefined): Promise<Uint8Array[]> {
  return untilAborted(readParts(checkPath(path), checkSize, signal), signal)
}
