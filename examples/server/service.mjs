import { createServer } from 'node:http'
import { MIMEType } from 'node:util'
import { parseAsync, XmlError, x } from 'vs-xml'

const MAX_BODY = 1024 * 1024

const Feed = x.object({
  title: x.string('/rss/channel/title'),
  items: x.array(
    '/rss/channel/item',
    x.object({ id: x.int('guid'), title: x.string('title'), published: x.date('pubDate') }),
  ),
})

async function readFeed(body, encoding) {
  return (await parseAsync(body, { encoding })).extract(Feed)
}

/** The body, or undefined once it passes the limit. The rest is then read and dropped, so that the client gets its answer. */
function readBody(request) {
  return new Promise((resolve, reject) => {
    const chunks = []
    let size = 0
    request.on('data', (chunk) => {
      size += chunk.length
      if (size > MAX_BODY) resolve(undefined)
      else chunks.push(chunk)
    })
    request.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks))).on('error', reject)
  })
}

function charsetOf(contentType) {
  try {
    return new MIMEType(contentType).params.get('charset')?.trim() || undefined
  } catch {
    return undefined
  }
}

async function answer(request, read) {
  if (request.method !== 'POST') return [405, { error: 'POST an RSS feed' }]
  const body = await readBody(request)
  if (body === undefined) return [413, { error: `The body has more than ${MAX_BODY} bytes` }]
  try {
    const { title, items } = await read(body, charsetOf(request.headers['content-type']))
    const timeOf = (item) => item.published.getTime()
    const latest = items.reduce((best, item) => (timeOf(item) > timeOf(best) ? item : best), items[0])
    return [200, { title, count: items.length, latest }]
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    const { code, reason, line, column } = error
    return [code === 'UNSUPPORTED_ENCODING' ? 415 : 400, { error: reason, code, line, column }]
  }
}

/** Answers a posted RSS feed with a summary. The benchmark passes another library's `read`. */
export function createService(read = readFeed) {
  return createServer(async (request, response) => {
    const [status, value] = await answer(request, read).catch((error) => {
      if (!request.errored) console.error(error)
      return [500, { error: 'Internal error' }]
    })
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))
  })
}
