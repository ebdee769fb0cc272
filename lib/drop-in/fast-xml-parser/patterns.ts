// The path patterns of `stopNodes` and of a matcher, such as `root.item`, `..pre[lang=xml]` and `..soap::Body:first`.
import { mistake } from '../../check.js'

/** An `Expression` of the package path-expression-matcher. */
export interface Expression {
  readonly pattern: string
  readonly separator?: string | undefined
}

/** An open element. */
export interface Step {
  /** As in the result. */
  readonly name: string
  /** As written in the XML, or `''`. */
  readonly prefix: string
  /** The names of the open elements, joined by dots. */
  readonly text: string
  /** How many siblings come before it, and how many of those have its name. */
  readonly position: number
  readonly counter: number
  attribute(name: string): unknown
}

type Test = (step: Step) => boolean
/** Null stands for any number of elements. */
export type Pattern = readonly (Test | null)[]

function positionTest(selector: string): Test | undefined {
  if (selector === 'first') return (step) => step.counter === 0
  if (selector === 'odd' || selector === 'even') return (step) => step.counter % 2 === Number(selector === 'odd')
  const wanted = selector.startsWith('nth(') && selector.endsWith(')') ? Number(selector.slice(4, -1)) : Number.NaN
  return Number.isInteger(wanted) ? (step) => step.counter === wanted : undefined
}

function attributeTest(condition: string): Test {
  const [name = '', ...value] = condition.split('=')
  if (value.length === 0) return (step) => step.attribute(name.trim()) !== undefined
  return (step) => String(step.attribute(name.trim())) === value.join('=').trim()
}

function testOf(segment: string): Test {
  const tests: Test[] = []
  let name = segment
  const [open, close] = [name.indexOf('['), name.lastIndexOf(']')]
  if (open >= 0 && close > open) {
    tests.push(attributeTest(name.slice(open + 1, close)))
    name = name.slice(0, open) + name.slice(close + 1)
  }
  const colon = name.lastIndexOf(':')
  const position = colon > 0 && name[colon - 1] !== ':' ? positionTest(name.slice(colon + 1)) : undefined
  if (position) {
    tests.push(position)
    name = name.slice(0, colon)
  }
  const [first = '', local] = name.trim().split('::')
  if (local === undefined) tests.unshift((step) => first === '*' || step.name === first)
  else
    tests.unshift(
      (step) => first === '*' || step.prefix === first,
      (step) => local === '*' || step.name === local || step.name === `${step.prefix}:${local}`,
    )
  return (step) => tests.every((test) => test(step))
}

export function patternOf(source: string | Expression): Pattern {
  const { pattern, separator = '.' } = typeof source === 'string' ? { pattern: source } : (source ?? {})
  if (typeof pattern !== 'string') throw mistake('A path pattern', 'a string or an Expression', source)
  // As a string, `*.a` means `a` at any depth.
  const text = source === pattern && pattern.startsWith('*.') ? `..${pattern.slice(2)}` : pattern
  const parts = text.split(separator + separator)
  const testsOf = (part: string) => part.split(separator).filter(Boolean).map(testOf)
  if (parts.length === 1) return testsOf(text)
  // With `..`, a pattern may start at any depth; but one that starts with `..` needs an element above it.
  return parts.flatMap((part, index) => [null, ...testsOf(index === 0 && part === '' ? '*' : part)])
}

/** Each wildcard needs only its nearest match, so no choice is tried twice. */
export function isMatch(pattern: Pattern, steps: readonly Step[]): boolean {
  let [part, step] = [pattern.length - 1, steps.length - 1]
  let [wildcard, resumed] = [-1, 0]
  while (step >= 0) {
    const test = pattern[part]
    if (test === null) [wildcard, resumed] = [part--, step]
    else if (test?.(steps[step] as Step)) [part, step] = [part - 1, step - 1]
    else if (wildcard < 0) return false
    else [part, step] = [wildcard - 1, --resumed]
  }
  return pattern.slice(0, part + 1).every((test) => test === null)
}
