// What asynchronous work waits for.

/** The part of an AbortSignal that is used. */
export interface Signal {
  readonly reason: unknown
  throwIfAborted(): void
  addEventListener(type: 'abort', listener: () => void): void
  removeEventListener(type: 'abort', listener: () => void): void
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
