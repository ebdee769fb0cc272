import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { type FileHandle, open, realpath, rename, stat } from 'node:fs/promises'

import { gzipSync } from 'node:zlib'

export type Print = (data: string | Uint8Array) => Promise<void>

async function printToStandardOutput(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, 'drain')
}

/** A path that ends in .gz gets gzip: one member for each piece, which together are one stream. */
async function writeTo(file: FileHandle, path: string, work: (print: Print) => Promise<number>): Promise<number> {
  try {
    return await work((data) => file.writeFile(path.endsWith('.gz') ? gzipSync(data) : data))
  } finally {
    await file.close()
  }
}

/**
 * Runs `work`, which prints and returns an exit code. A file is written as the output comes, which may be more
 * than fits in memory, and takes the place of `path` only if that code is 0.
 */
export async function withOutput(
  path: string | undefined,
  work: (print: Print) => Promise<number>,
): Promise<number> {
  if (path === undefined || path === '-') return work(printToStandardOutput)
  const old = await stat(path).catch(() => undefined)
  if (old !== undefined && !old.isFile()) return writeTo(await open(path, 'w'), path, work)
  const target = old === undefined ? path : await realpath(path)
  const temporary = `${target}.${process.pid}.tmp`
  const file = await open(temporary, 'wx', old === undefined ? 0o666 : 0o600)
  const discard = () => rmSync(temporary, { force: true })
  process.once('exit', discard)
  try {
    const code = await writeTo(file, path, async (print) => {
      if (old !== undefined) await file.chmod(old.mode & 0o777)
      const result = await work(print)
      await file.sync()
      return result
    })
    if (code === 0) await rename(temporary, target)
    return code
  } finally {
    discard()
    process.off('exit', discard)
  }
}
