import type { Archive } from '../storage/archive.js'
import { Document } from '../tree/nodes.js'
import { type Flags, parseOptionsOf } from './arguments.js'
import { EXIT, report, UsageError, warn } from './problems.js'
import { documentsOf, labelOf, openSource } from './source.js'

export interface Command {
  /** Beside those for reading. */
  readonly flags: readonly (keyof Flags)[]
  /** Returns the exit code. */
  run(operands: string[], flags: Flags): Promise<number>
}

/** Goes on after a file that fails, and returns the gravest exit code. */
export async function forEachFile(
  paths: readonly string[],
  work: (path: string) => Promise<void>,
): Promise<number> {
  let code: number = EXIT.done
  for (const path of paths.length > 0 ? paths : ['-']) {
    try {
      await work(path)
    } catch (error) {
      code = Math.max(code, report(error, labelOf(path)))
      if (code === EXIT.usage) break
    }
  }
  return code
}

export function atMostOne(paths: readonly string[]): readonly string[] {
  if (paths.length > 1) throw new UsageError(`This command takes one file, not ${paths.length}`)
  return paths
}

export const labelWithin = (path: string, name: string) =>
  name === '' ? labelOf(path) : `${labelOf(path)}(${name})`

/** Reads a file, and reports its warnings. */
export async function readContent(path: string, flags: Flags, positions = false): Promise<Document | Archive> {
  const options = { ...parseOptionsOf(flags), positions }
  const content = await (await openSource(path)).content(options)
  for (const [name, document] of documentsOf(content)) warn(labelWithin(path, name), document.warnings)
  return content
}

export async function readDocument(path: string, flags: Flags): Promise<Document> {
  const content = await readContent(path, flags)
  if (!(content instanceof Document)) throw new UsageError(`${labelOf(path)} is an archive; unpack it first`)
  return content
}
