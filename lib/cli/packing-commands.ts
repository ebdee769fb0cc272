// pack and unpack.
import { lstat, mkdir, realpath } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path'
import { ArchiveBuilder } from '../builders/archive-builder.js'
import { DocumentBuilder } from '../builders/document-builder.js'
import { XmlError } from '../error.js'
import type { Archive } from '../storage/archive.js'
import { Document } from '../tree/nodes.js'
import { atMostOne, type Command, forEachFile, readContent } from './command.js'
import { writeOutput } from './output.js'
import { EXIT, UsageError } from './problems.js'
import { documentsOf } from './source.js'

const MODES = ['owned', 'compress-labels', 'compress-all'] as const

const leavesFolder = (path: string) => isAbsolute(path) || path.split(sep)[0] === '..'

/** The path from the working folder, or for a file outside it just its name. */
function nameOf(path: string): string {
  if (path === '-') return 'stdin.xml'
  const inner = relative('.', path)
  return (leavesFolder(inner) ? basename(path) : inner.replaceAll(sep, '/')).replace(/\.gz$/, '')
}

export const pack: Command = {
  flags: ['output', 'archive', 'symbols'],
  async run(paths, flags) {
    if (flags.output === undefined)
      throw new UsageError('pack needs -o and the path of the image; -o - writes to standard output')
    const symbols = MODES.find((mode) => mode === (flags.symbols ?? 'owned'))
    if (symbols === undefined)
      throw new UsageError(`--symbols takes one of ${MODES.join(', ')}, not '${flags.symbols}'`)
    const archive = new ArchiveBuilder({ symbols })
    let single: Document | undefined
    const code = await forEachFile(paths, async (path) => {
      const content = await readContent(path, flags)
      if (content instanceof Document && paths.length <= 1 && !flags.archive)
        single = new DocumentBuilder({ symbols }).append(content).close()
      else
        for (const [name, document] of documentsOf(content))
          archive.add(content instanceof Document ? nameOf(path) : name, document)
    })
    return code === EXIT.done ? writeOutput(flags.output, (single ?? archive.close()).toImage()) : code
  },
}

/** Whether a link on the way from `folder` to this file within it leads out of the folder, or nowhere. */
async function hasLinkOut(folder: string, inner: string): Promise<boolean> {
  let path = folder
  for (const step of inner.split(sep)) {
    path = join(path, step)
    const status = await lstat(path).catch(() => undefined)
    if (status === undefined) return false
    if (!status.isSymbolicLink()) continue
    const target = await realpath(path).catch(() => undefined)
    if (target === undefined || leavesFolder(relative(await realpath(folder), target))) return true
  }
  return false
}

/** Checks every name before it writes a file, since an archive may come from anywhere. */
async function unpackInto(folder: string, archive: Archive): Promise<void> {
  const taken = new Set<string>()
  for (const name of archive.names()) {
    const inner = relative(folder, join(folder, name))
    if (inner === '' || isAbsolute(name) || leavesFolder(inner) || taken.has(inner)) {
      throw new XmlError(
        'INVALID_NAME',
        `The document name ${JSON.stringify(name)} gives no file of its own within ${folder}`,
      )
    }
    if (await hasLinkOut(folder, inner))
      throw new XmlError('IO', `Cannot write ${join(folder, name)}: a link on its path leads out of ${folder}`)
    taken.add(inner)
  }
  for (const [name, document] of documentsOf(archive)) {
    await mkdir(dirname(join(folder, name)), { recursive: true })
    await writeOutput(join(folder, name), document.toBuffer())
  }
}

export const unpack: Command = {
  flags: ['output'],
  run: (paths, flags) =>
    forEachFile(atMostOne(paths), async (path) => {
      const content = await readContent(path, flags)
      if (content instanceof Document) await writeOutput(flags.output, content.toBuffer())
      else if (flags.output === undefined || flags.output === '-')
        throw new UsageError('An archive needs -o and a folder for its documents')
      else await unpackInto(flags.output, content)
    }),
}
