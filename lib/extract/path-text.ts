// What `extract` reads from the text of a path. The core has compiled that text, so it is valid XPath, and
// whatever is not punctuation is part of a name.
import { isDigit } from './convert.js'

const PUNCTUATION = ' \t\r\n()[]@,:/|+=!<>*$"\''
const OPERATORS = ['and', 'or', 'div', 'mod']

/** The end of the name without a colon that starts at `start`; `start` itself if there is none. */
function endOfName(source: string, start: number): number {
  if (source[start] === '.' || source[start] === '-' || isDigit(source.charCodeAt(start))) return start
  let end = start
  while (end < source.length && !PUNCTUATION.includes(source.charAt(end))) end++
  return end
}

const isName = (text: string) => text !== '' && endOfName(text, 0) === text.length

export interface NameStep {
  readonly isAttribute: boolean
  /** `*` for any namespace. */
  readonly prefix: string | undefined
  readonly local: string
}

function nameStepOf(text: string): NameStep | undefined {
  const isAttribute = text.startsWith('@')
  const name = isAttribute ? text.slice(1) : text
  const colon = name.indexOf(':')
  const prefix = colon < 0 ? undefined : name.slice(0, colon)
  const local = name.slice(colon + 1)
  const isPlain = isName(local) && (prefix === undefined || prefix === '*' || isName(prefix))
  return isPlain ? { isAttribute, prefix, local } : undefined
}

/** The steps of a path that only names children and attributes, such as `./a/p:b/@c`. */
export function nameStepsOf(source: string): NameStep[] | undefined {
  if (source === '.') return []
  const start = source.startsWith('./') ? 2 : source.startsWith('/') ? 1 : 0
  const steps = source.slice(start).split('/').map(nameStepOf)
  return steps.every((step) => step !== undefined) ? steps : undefined
}

/** The end of the token at `start`: a string, a variable, a name with its prefix, or one other character. */
function endOfToken(source: string, start: number): number {
  const first = source.charAt(start)
  if (first === '"' || first === "'") return source.indexOf(first, start + 1) + 1
  const end = first === '*' ? start + 1 : endOfName(source, first === '$' ? start + 1 : start)
  if (end === start) return start + 1
  if (source[end] !== ':' || source[end + 1] === ':') return end
  return source[end + 1] === '*' ? end + 2 : endOfName(source, end + 1)
}

/** The expression with `*:` in place of the prefix of each name that it tests. */
export function inAnyNamespace(source: string): string {
  let relaxed = ''
  for (let start = 0, end = 0; start < source.length; start = end) {
    end = endOfToken(source, start)
    const token = source.slice(start, end)
    const rest = source.slice(end).trimStart()
    const isTest = !rest.startsWith('(') && !rest.startsWith('::') && !OPERATORS.includes(token)
    const step = isTest ? nameStepOf(token) : undefined
    relaxed += step === undefined ? token : `*:${step.local}`
  }
  return relaxed
}
