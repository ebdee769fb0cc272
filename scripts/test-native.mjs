// Builds and tests the C++ library in every supported way, under build-native/. Arguments select steps by name;
// the steps that they need run too.
import { builds } from './native/builds.mjs'
import { consumers } from './native/consumers.mjs'
import { manual } from './native/manual.mjs'
import { products } from './native/products.mjs'
import { shared } from './native/shared.mjs'
import { Workspace } from './native/workspace.mjs'

const steps = { ...builds, ...products, ...consumers, ...shared, ...manual }
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(steps)
const unknown = chosen.filter((name) => !Object.hasOwn(steps, name))
if (unknown.length > 0) {
  console.error(`Unknown step: ${unknown.join(', ')}. The steps are: ${Object.keys(steps).join(', ')}`)
  process.exit(2)
}

async function perform(name) {
  const { needs = [], run } = steps[name]
  if ((await Promise.all(needs.map(start))).includes(false)) {
    console.log(`FAIL ${name}: it needs ${needs.join(' and ')}`)
    return false
  }
  const workspace = new Workspace(name)
  try {
    const note = await run(workspace)
    console.log(`ok   ${name.padEnd(20)} ${workspace.seconds.toFixed(0).padStart(3)} s  ${note ?? ''}`.trimEnd())
    return true
  } catch (error) {
    console.log(`FAIL ${name}: ${error.message}`)
    return false
  }
}

const started = new Map()
function start(name) {
  if (!started.has(name)) started.set(name, perform(name))
  return started.get(name)
}

process.exitCode = (await Promise.all(chosen.map(start))).includes(false) ? 1 : 0
