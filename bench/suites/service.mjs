import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { store } from '../support/corpus.mjs'
import { rss } from '../support/messages.mjs'

export const title = 'The example service under wrk, with generated feeds of 50 KB'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

async function requestsPerSecond(library, body) {
  const service = spawn(process.execPath, [here('../processes/service.mjs'), library], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  try {
    const url = `http://127.0.0.1:${/\d{4,}/.exec((await once(service.stdout, 'data'))[0])[0]}/`
    const load = (duration) =>
      execFileSync(
        'wrk',
        ['-t1', '-c16', `-d${duration}`, '-s', here('../support/post.lua'), url, '--', body.path],
        { encoding: 'utf8' },
      )
    load(2)
    const printed = load(5)
    if (printed.includes('Non-2xx')) throw new Error(`${library} refused requests:\n${printed}`)
    return Number(/Requests\/sec:\s+(\S+)/.exec(printed)[1])
  } finally {
    service.kill()
  }
}

export async function run() {
  const body = store('RSS 50 KB (generated)', rss(50_000))
  const [own, peer] = [await requestsPerSecond('vs-xml', body), await requestsPerSecond('fast-xml-parser', body)]
  return [{ 'vs-xml, requests/s': own, 'fast-xml-parser, requests/s': peer, ratio: own / peer }]
}
