// What asynchronous work waits for.
import { mistake } from './check.js'

/** The part of an AbortSignal that is used. */
export interface Signal {
  readonly reason: unknown
  throwIfAborted(): void
  addEventListener(type: 'abort', listener: () => void): void
  removeEventListener(type: 'abort', listener: () => void): void
}

/** @internal */
export function checkSignal(signal: Signal | undefined): Signal | undefined {
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    throw mistake('signal', 'an AbortSignal', signal)
  signal?.throwIfAborted()
  return signal
}

/** @internal Runs work of the addon's, which stops when the one byte that it is given is set. */
export function cancellable<Value>(
  start: (cancellation: Uint8Array) => Promise<Value>,
  signal: Signal | undefined,
): Promise<Value> {
  signal?.throwIfAborted()
  const cancellation = new Uint8Array(new ArrayBuffer(1))
  return untilAborted(start(cancellation), signal, () => {
    cancellation[0] = 1
  })
}

/** @internal Settles as `work` does, unless the signal aborts first: that calls `cancel` and rejects at once. */
export function untilAborted<Value>(
  work: Promise<Value>,
  signal: Signal | undefined,
  cancel?: () => void,
): Promise<Value> {
  if (signal === undefined) return work
  return new Promise((resolve, reject) => {
    const abort = () => {
      cancel?.()
      reject(signal.reason)
    }
    signal.addEventListener('abort', abort)
    work.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject)
  })
}
