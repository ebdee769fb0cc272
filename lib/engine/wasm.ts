// The engine over the WebAssembly module. native/wasm/module.cpp has what it exports.
import type { Platform } from '../platform/platform.js'
import type { Engine, OpenEngine } from './engine.js'
import { Host } from './wasm-host.js'

interface Exports {
  readonly memory: WebAssembly.Memory
  readonly __stack_pointer: { value: number }
  _initialize(): void
  open(): number
  exchangeSize(): number
  operationName(index: number): number
  run(engine: number, operation: number, first: number, count: number, absent: number): number
  destroy(held: number): void
  releaseCopies(engine: number): void
}

/** The table of values shrinks back to this size. */
const USUAL_VALUES = 256

class Instance {
  readonly host: Host
  readonly exports: Exports
  private readonly engine: number
  private readonly stackTop: number

  constructor(module: WebAssembly.Module, host: Host) {
    this.host = host
    this.exports = new WebAssembly.Instance(module, host.imports(module)).exports as unknown as Exports
    host.attach(this.exports.memory, this.exports.destroy)
    this.exports._initialize()
    this.engine = this.exports.open()
    this.stackTop = this.exports.__stack_pointer.value
  }

  /** An operation may call a getter of the user's, which may start another. */
  run(operation: number, given: readonly unknown[]): unknown {
    const { host } = this
    const { values, count: first } = host
    let absent = 0
    for (let index = 0; index < given.length; index++) {
      values[first + index] = given[index]
      if (given[index] === undefined) absent |= 1 << index
    }
    host.count += given.length
    try {
      const result = this.exports.run(this.engine, operation, first, given.length, absent)
      if (host.thrown === undefined) return values[result]
      throw host.thrown.error
    } catch (error) {
      if (first === 1) this.recover(error)
      throw error
    } finally {
      host.thrown = undefined
      for (let index = first; index < host.count; index++) values[index] = undefined
      if (host.count > first + USUAL_VALUES) values.length = first
      host.count = first
    }
  }

  private recover(error: unknown): void {
    // An overflow of JavaScript's stack leaves the module without its functions returning.
    this.exports.__stack_pointer.value = this.stackTop
    if ((error as { code?: unknown } | undefined)?.code === 'OUT_OF_MEMORY')
      this.exports.releaseCopies(this.engine)
  }

  operationNames(): string[] {
    const names: string[] = []
    const bytes = this.host.bytes()
    for (let at = this.exports.operationName(0); at !== 0; at = this.exports.operationName(names.length))
      names.push(String.fromCharCode(...bytes.subarray(at, bytes.indexOf(0, at))))
    return names
  }
}

export function openWasm(module: WebAssembly.Module, platform: Platform): OpenEngine {
  return (allocate, makeError) => {
    const instance = new Instance(module, new Host(platform, allocate, makeError))
    const exchange = allocate(instance.exports.exchangeSize())
    instance.host.exchange = exchange
    const operations = instance
      .operationNames()
      .map((name, index) => [name, (...given: unknown[]) => instance.run(index, given)])
    return { exchange, ...Object.fromEntries(operations) } as Engine
  }
}
