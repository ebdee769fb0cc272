import { type Arena, NONE } from '../arena/arena.js'
import { checkString } from '../check.js'
import { definitions } from '../native/index.js'
import { GOAL } from '../xpath/evaluate.js'
import { slotOf } from '../xpath/expression.js'
import { type NameStep, nameStepsOf } from './path-text.js'
import type { Scope } from './scope.js'

const { element: ELEMENT, attribute: ATTRIBUTE } = definitions.kinds

interface Step extends NameStep {
  /** For the scope that the path is bound to; undefined for any. */
  uri: string | undefined
  /** For the first names of that scope's document: PASSES, FAILS, or 0 before it is judged. */
  readonly verdicts: Uint8Array
}

const [PASSES, FAILS] = [1, 2]
const VERDICT_COUNT = 64

function stepsOf(source: string): Step[] | undefined {
  const steps = nameStepsOf(source)
  if (steps === undefined || steps.length > 32) return undefined
  return steps.map((step) => ({ ...step, uri: undefined, verdicts: new Uint8Array(VERDICT_COUNT) }))
}

function passes(arena: Arena, node: number, step: Step): boolean {
  const index = arena.nameIndex(node)
  const verdict = (index < VERDICT_COUNT && step.verdicts[index]) || judge(arena, index, step)
  return verdict === PASSES && arena.kind(node) === (step.isAttribute ? ATTRIBUTE : ELEMENT)
}

function judge(arena: Arena, index: number, step: Step): number {
  const name = arena.image.name(index)
  const verdict = name.local === step.local && (step.uri === undefined || name.uri === step.uri) ? PASSES : FAILS
  if (index < VERDICT_COUNT) step.verdicts[index] = verdict
  return verdict
}

/** A field's XPath. One of child and attribute steps alone is followed here, with no native call. */
export class FieldPath {
  readonly source: string
  private readonly isAbsolute: boolean
  private readonly steps: Step[] | undefined
  private boundTo = 0
  private isBound = false

  constructor(source: string) {
    slotOf(checkString('path', source))
    this.source = source
    this.isAbsolute = source.startsWith('/')
    this.steps = stepsOf(source)
  }

  /** The first node or NONE; the string of an expression that gives no nodes. */
  first(scope: Scope, context: number): number | string {
    if (this.isDirect(scope, context)) return this.follow(scope.arena, this.isAbsolute ? 0 : context, 0, undefined)
    const found = scope.evaluate(context, this.source, GOAL.valueOrFirstNode)
    if (typeof found === 'object') return found[0] ?? NONE
    // XPath writes no exponent.
    return typeof found === 'number' && String(found).includes('e')
      ? (scope.evaluate(context, `string(${this.source})`, GOAL.value) as string)
      : String(found)
  }

  all(scope: Scope, context: number): number[] {
    if (!this.isDirect(scope, context)) return scope.evaluate(context, this.source, GOAL.nodes) as number[]
    const found: number[] = []
    this.follow(scope.arena, this.isAbsolute ? 0 : context, 0, found)
    return found
  }

  private isDirect(scope: Scope, context: number): boolean {
    if (this.boundTo !== scope.number) {
      this.isBound = scope.isPlain && (this.steps?.every((step) => bind(step, scope)) ?? false)
      this.boundTo = scope.number
    }
    return this.isBound && Number.isInteger(context)
  }

  /** Returns the first node, unless there is a list for all of them. */
  private follow(arena: Arena, node: number, depth: number, all: number[] | undefined): number {
    const step = this.steps?.[depth]
    if (step === undefined) {
      all?.push(node)
      return all === undefined ? node : NONE
    }
    const content = arena.content(node)
    for (
      let at = step.isAttribute ? node + 1 : content, end = step.isAttribute ? content : arena.end(node);
      at < end;
      at = arena.end(at)
    ) {
      if (!passes(arena, at, step)) continue
      const found =
        all === undefined && depth + 1 === this.steps?.length ? at : this.follow(arena, at, depth + 1, all)
      if (found !== NONE) return found
    }
    return NONE
  }
}

/** False for a prefix that is not declared, which the evaluator then reports. */
function bind(step: Step, scope: Scope): boolean {
  const { prefix } = step
  step.verdicts.fill(0)
  if (prefix === undefined) step.uri = step.isAttribute ? '' : (scope.given('') ?? '')
  else if (prefix === '*') step.uri = undefined
  else
    step.uri =
      (prefix === 'xml' ? undefined : scope.given(prefix)) ??
      (scope.evaluate(0, `string(/*/namespace::${prefix})`, GOAL.value) as string)
  return prefix === undefined || step.uri !== ''
}
