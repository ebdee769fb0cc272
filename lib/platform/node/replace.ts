// The one way to write a file, for `save` and the command line: whole, or not at all.
import type { Stats } from 'node:fs'
import type { FileHandle } from 'node:fs/promises'
import { builtin } from './builtin.js'

// Reading `fs.promises` loads it, which would add to the time of every import.
const fs = builtin('fs')
const { constants, writeFile } = fs
const { basename, dirname, isAbsolute, sep } = builtin('path')

/** @internal What a path stands for. */
export type Destination =
  /** A file that is replaced or created, at the end of any links. */
  | { readonly kind: 'file'; readonly path: string; readonly old: Stats | undefined }
  /** A file that this process has open, such as /dev/stdout. The shell may have opened it to append. */
  | { readonly kind: 'descriptor'; readonly number: number }
  /** A device or a pipe, which is written to: renaming would put a file in its place. */
  | { readonly kind: 'stream'; readonly path: string }

const MOST_LINKS = 40
const [SET_USER, SET_GROUP] = [0o4000, 0o2000]
const DENIED = 'ERR_ACCESS_DENIED'
let serial = 0

/** The result of `work`, or undefined if it fails with one of these codes. */
async function unless<Value>(codes: readonly string[], work: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await work()
  } catch (error) {
    if (!codes.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
    return undefined
  }
}

/** `join` would drop a `..` together with the name before it, which is wrong where that name is a link. */
const beside = (path: string, name: string) => `${dirname(path)}${sep}${name}`

async function descriptorNamed(path: string): Promise<number | undefined> {
  const number = Number(basename(path))
  if (!Number.isInteger(number) || process.platform === 'win32') return undefined
  const realPath = (folder: string) => unless(['ENOENT', DENIED], () => fs.promises.realpath(folder))
  const own = await realPath('/dev/fd')
  return own !== undefined && own === (await realPath(dirname(path))) ? number : undefined
}

/** Renaming needs no right to the file itself, so opening it checks that. */
async function statusOfWritable(path: string): Promise<Stats | undefined> {
  const flags = constants.O_WRONLY | (constants.O_NOFOLLOW ?? 0)
  const file = await unless(['ENOENT'], () => fs.promises.open(path, flags))
  return file?.stat().finally(() => file.close())
}

/** @internal Fails for a file that the user may not write. */
export async function destinationOf(given: string): Promise<Destination> {
  // This also fails for a link that the system forbids following, such as another user's in /tmp.
  const status = await unless(['ENOENT', DENIED], () => fs.promises.stat(given))
  if (status !== undefined && !status.isFile() && !status.isSocket()) return { kind: 'stream', path: given }
  let path = given
  for (let links = 0; links < MOST_LINKS; links++) {
    const number = await descriptorNamed(path)
    if (number !== undefined) return { kind: 'descriptor', number }
    const link = await fs.promises.readlink(path).catch(() => undefined)
    if (link === undefined) break
    path = isAbsolute(link) ? link : beside(path, link)
  }
  const old = await statusOfWritable(path)
  return old === undefined || old.isFile() ? { kind: 'file', path, old } : { kind: 'stream', path }
}

/** @internal A name beside `path` that is short, since that of the target may be as long as a name can be. */
export function temporaryBeside(path: string): string {
  return beside(path, `.vs-xml-${process.pid}-${++serial}.tmp`)
}

interface Temporary {
  readonly path: string
  readonly file: FileHandle
}

async function createBeside(target: string, mode: number): Promise<Temporary> {
  for (;;) {
    const path = temporaryBeside(target)
    const file = await unless(['EEXIST'], () => fs.promises.open(path, 'wx', mode))
    if (file !== undefined) return { path, file }
  }
}

/** Gives the new file the old one's owner and group, as far as the user may, and its mode. */
async function inherit({ path, file }: Temporary, old: Stats): Promise<void> {
  // The permission model allows these only by path. Some file systems have no owners or modes at all.
  const attempt = (byHandle: () => Promise<void>, byPath: () => Promise<void>) =>
    byHandle()
      .catch((error) => (error.code === DENIED ? byPath() : Promise.reject(error)))
      .then(
        () => true,
        () => false,
      )
  const chown = (user: number, group: number) =>
    attempt(
      () => file.chown(user, group),
      () => fs.promises.lchown(path, user, group),
    )
  // The set-ID bits would lend out the rights of another user or group than they did.
  const dropped = ((await chown(old.uid, -1)) ? 0 : SET_USER) | ((await chown(-1, old.gid)) ? 0 : SET_GROUP)
  const mode = old.mode & 0o7777 & ~dropped
  await attempt(
    () => file.chmod(mode),
    () => fs.promises.chmod(path, mode),
  )
}

/** The rename lasts through a power cut once the folder is synced; not every system can do that. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await fs.promises.open(folder).catch(() => undefined)
  await handle?.sync().catch(() => {})
  await handle?.close()
}

/**
 * @internal
 * Writes a temporary file, syncs it and renames it. `onTemporary` learns its path, for a caller that must remove it
 * when the process ends early.
 */
export async function replaceFile(
  { path, old }: Destination & { kind: 'file' },
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  onTemporary?: (path: Promise<string | undefined>) => void,
): Promise<void> {
  const creation = createBeside(path, old === undefined ? 0o666 : 0o600)
  onTemporary?.(
    creation.then(
      (created) => created.path,
      () => undefined,
    ),
  )
  const temporary = await creation
  try {
    for await (const chunk of chunks) await temporary.file.writeFile(chunk)
    if (old !== undefined) await inherit(temporary, old)
    await unless([DENIED], () => temporary.file.sync())
    await temporary.file.close()
    await fs.promises.rename(temporary.path, path)
  } catch (error) {
    await temporary.file.close().catch(() => {})
    await fs.promises.unlink(temporary.path).catch(() => {})
    throw error
  }
  await syncFolder(dirname(path))
}

/** @internal */
export type Write = (bytes: Uint8Array) => Promise<void>

/** @internal Runs `work` with a function that writes to what cannot be replaced. */
export async function withStream<Result>(
  destination: Exclude<Destination, { kind: 'file' }>,
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  if (destination.kind === 'descriptor') {
    return work(
      (bytes) =>
        new Promise((resolve, reject) =>
          writeFile(destination.number, bytes, (error) => (error ? reject(error) : resolve())),
        ),
    )
  }
  const file = await fs.promises.open(destination.path, 'a')
  return work((bytes) => file.writeFile(bytes)).finally(() => file.close())
}

/** @internal */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const destination = await destinationOf(path)
  await (destination.kind === 'file'
    ? replaceFile(destination, [bytes])
    : withStream(destination, (write) => write(bytes)))
}
