import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { byTurns } from '../support/measure.mjs'

export const title = 'What generated object literals gain on the messages, as a ratio of speeds'

const script = fileURLToPath(new URL('../processes/to-object.mjs', import.meta.url))
const measureWith = (flags) => () => JSON.parse(execFileSync(process.execPath, [...flags, script]))

export function run() {
  const [generated, plain] = byTurns(measureWith([]), measureWith(['--disallow-code-generation-from-strings']))
  return Object.keys(generated).map((work) => ({ work, 'with ÷ without': plain[work] / generated[work] }))
}
