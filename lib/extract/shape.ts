import { mistake } from '../check.js'
import type { Arena } from '../image/arena.js'
import type { Bindings } from '../xpath/evaluate.js'
import { checkAbsence, FieldFailure, missing } from './failure.js'
import type { FieldPath } from './field-path.js'
import { Scope } from './scope.js'

/** @internal What a reader gives where its path finds nothing. */
export const ABSENT: unique symbol = Symbol('absent')
/** @internal */
export type Reader<Value> = (scope: Scope, context: number) => Value | typeof ABSENT

/** How to read a `Value` from a node. Shapes are immutable, and made with `x`. */
export class Shape<Value> {
  /** @internal */
  readonly path: FieldPath
  /** @internal */
  readonly reader: Reader<Value>

  /** @internal */
  constructor(path: FieldPath, reader: Reader<Value>) {
    this.path = path
    this.reader = reader
  }

  /** Gives undefined where the path finds nothing. Text that cannot be converted is still an error. */
  optional(): Shape<Value | undefined> {
    return this.default(undefined)
  }

  /** Gives `fallback` where the path finds nothing. */
  default(fallback: Exclude<Value, undefined>): Shape<Exclude<Value, undefined>>
  default<Fallback>(fallback: Fallback): Shape<Exclude<Value, undefined> | Fallback>
  default(fallback: unknown): Shape<unknown> {
    const { path, reader } = this
    return new Shape(path, (scope, context) => {
      const value = reader(scope, context)
      if (value === ABSENT) checkAbsence(scope, path, context)
      return value === ABSENT || value === undefined ? fallback : value
    })
  }

  map<Mapped>(change: (value: Value) => Mapped): Shape<Mapped> {
    if (typeof change !== 'function') throw mistake('The argument of map', 'a function', change)
    const { path, reader } = this
    return new Shape(path, (scope, context) => {
      const value = reader(scope, context)
      return value === ABSENT ? ABSENT : change(value)
    })
  }

  /** @internal */
  read(scope: Scope, context: number): Value {
    const value = this.reader(scope, context)
    if (value === ABSENT) throw missing(scope, this.path, context)
    return value
  }
}

/** @internal */
export function checkShape<Value>(name: string, shape: Shape<Value>): Shape<Value> {
  if (!(shape instanceof Shape)) throw mistake(name, 'a shape made with x', shape)
  return shape
}

/** @internal */
export function extract<Value>(arena: Arena, context: number, shape: Shape<Value>, bindings: Bindings): Value {
  const scope = new Scope(arena, bindings)
  try {
    return checkShape('The shape', shape).read(scope, scope.wholeNode(context))
  } catch (thrown) {
    throw thrown instanceof FieldFailure ? thrown.toError() : thrown
  }
}
