// Until a temporary file exists, signals keep their default action, which ends even a slow query at once.
import { rmSync } from 'node:fs'
import { constants } from 'node:os'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
let temporary: Promise<string | undefined> | undefined

async function end(signal: (typeof SIGNALS)[number]): Promise<void> {
  const path = await temporary
  if (path !== undefined) rmSync(path, { force: true })
  // Dying of the signal itself tells a shell to stop its script too. Windows cannot send every one.
  if (process.platform !== 'win32') process.kill(process.pid, signal)
  process.exit(128 + constants.signals[signal])
}

/** From now on a signal removes this file first. The handlers stay: removing them could lose a signal. */
export function removeOnSignal(path: Promise<string | undefined>): void {
  if (temporary === undefined) for (const signal of SIGNALS) process.once(signal, () => end(signal))
  temporary = path
}
