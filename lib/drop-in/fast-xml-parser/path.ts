import { type Expression, isMatch, type Pattern, patternOf, type Step } from './patterns.js'

/** What callbacks get for a path with `jPath: false`. It always shows the element that is being read. */
export interface Matcher {
  matches(expression: Expression): boolean
  getCurrentTag(): string | undefined
  getCurrentNamespace(): string | undefined
  getAttrValue(name: string): unknown
  hasAttr(name: string): boolean
  getPosition(): number
  getCounter(): number
  getDepth(): number
  toArray(): string[]
  toString(separator?: string): string
}

const compiled = new WeakMap<Expression, Pattern>()

/** @internal The open elements. */
export class Path implements Matcher {
  private readonly steps: Step[] = []
  /** For each depth, how many children there have been, and how many of each name. */
  private readonly positions: number[] = [0]
  private readonly counters: (Map<string, number> | undefined)[] = []

  constructor(
    private readonly isText: boolean,
    private readonly stopNodes: readonly Pattern[],
  ) {}

  /** What a callback is given. */
  get argument(): string & Matcher {
    return (this.isText ? (this.steps.at(-1)?.text ?? '') : this) as string & Matcher
  }

  get isStopNode(): boolean {
    return this.stopNodes.some((pattern) => isMatch(pattern, this.steps))
  }

  push(name: string, prefix: string, attribute: Step['attribute']): void {
    const { steps, positions, counters } = this
    const depth = steps.length
    let counter = 0
    if (!this.isText || this.stopNodes.length > 0) {
      const counts = counters[depth] ?? new Map<string, number>()
      counter = counts.get(`${prefix}:${name}`) ?? 0
      counters[depth] = counts.set(`${prefix}:${name}`, counter + 1)
      counters[depth + 1] = undefined
    }
    const text = depth === 0 ? name : `${steps[depth - 1]?.text}.${name}`
    steps.push({ name, prefix, text, position: (positions[depth] as number)++, counter, attribute })
    positions[depth + 1] = 0
  }

  pop(): void {
    this.steps.pop()
  }

  matches(expression: Expression): boolean {
    const pattern = compiled.get(expression) ?? patternOf(expression)
    if (typeof expression === 'object') compiled.set(expression, pattern)
    return isMatch(pattern, this.steps)
  }

  getCurrentTag(): string | undefined {
    return this.steps.at(-1)?.name
  }

  getCurrentNamespace(): string | undefined {
    return this.steps.at(-1)?.prefix || undefined
  }

  getAttrValue(name: string): unknown {
    return this.steps.at(-1)?.attribute(name)
  }

  hasAttr(name: string): boolean {
    return this.getAttrValue(name) !== undefined
  }

  getPosition(): number {
    return this.steps.at(-1)?.position ?? -1
  }

  getCounter(): number {
    return this.steps.at(-1)?.counter ?? -1
  }

  getDepth(): number {
    return this.steps.length
  }

  toArray(): string[] {
    return this.steps.map((step) => step.name)
  }

  toString(separator = '.'): string {
    return this.toArray().join(separator)
  }
}
