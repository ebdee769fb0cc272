import { mistake, type Path } from '../../check.js'
import { XmlError } from '../../error.js'
import { defineOwn } from '../../properties.js'
import { builtin } from './builtin.js'

/** @internal */
export function checkPath(path: Path): string {
  const text =
    typeof path === 'object' && path?.protocol === 'file:' ? builtin('url').fileURLToPath(path.href) : path
  if (typeof text !== 'string' || text === '' || text.includes('\0'))
    throw mistake('path', 'a path or a file: URL', path)
  return text
}

/** @internal A failure of Node's, as the error `IO` with that as its cause. */
export function fileError(action: string, path: string, cause: unknown): XmlError {
  if (cause instanceof XmlError) return cause
  const { message, syscall } = cause as NodeJS.ErrnoException
  // Node's message ends with the call and its path, which may be that of a temporary file.
  const error = new XmlError('IO', `Cannot ${action} ${path}: ${message.split(`, ${syscall}`)[0]}`)
  defineOwn(error, 'cause', cause)
  return error
}
