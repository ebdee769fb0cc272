// Damages valid documents at seeded places, and compares the verdicts with libxml2's. A difference is printed.

import { parse } from '../../dist/index.mjs'
import { seeded } from '../../test/support/seeded.mjs'
import { schemaWorkloads, withPeerDocument } from '../support/schemas.mjs'

export const title = 'Verdicts on damaged documents, beside those of libxml2-wasm'

const VALUES = [
  '',
  ' ',
  'x',
  'two words',
  '0',
  '-1',
  '1.5',
  '12,50',
  '1e3',
  'true',
  '2024-02-30',
  '2024-03-25T14:30:00Z',
  'a:b',
  'é',
  'QQ==',
]

function damage(document, elements, { below, pick }) {
  const element = pick(elements)
  const other = pick(elements)
  const attribute = pick(
    element.attributes().filter((one) => one.kind === 'attribute' && !one.name.startsWith('xmlns')),
  )
  const value = below(3) === 0 ? (pick(other.attributes())?.value ?? '') : pick(VALUES)
  const changes = [
    (editor) => editor.remove(element),
    (editor) => editor.insert(element, 'after', element),
    (editor) => editor.insert(element, pick(['before', 'first', 'last']), other),
    (editor) => editor.insert(element, 'first', value),
    (editor) => editor.setText(element, value),
    (editor) => editor.rename(element, `{${other.namespaceUri ?? ''}}${other.localName}`),
    (editor) => editor.setAttr(element, attribute?.name ?? 'id', value),
    (editor) => (attribute ? editor.removeAttr(element, attribute.name) : editor.remove(element)),
  ]
  const editor = document.edit()
  pick(changes)(editor)
  return editor.close().toBuffer()
}

export function judge({ name, bytes, compile, compilePeer }, rounds = bytes.length > 100_000 ? 200 : 2000) {
  const [schema, peer, document, random] = [compile(), compilePeer(), parse(bytes), seeded(bytes.length)]
  const elements = document.root.descendants()
  const row = {
    file: name,
    'both accept': 0,
    'both refuse': 0,
    'only vs-xml refuses': 0,
    'only libxml2 refuses': 0,
  }
  for (let round = 0; round < rounds; round++) {
    const damaged = damage(document, elements, random)
    const [issue] = schema.validate(damaged)
    const agrees = withPeerDocument(damaged, peer.accepts) === (issue === undefined)
    row[agrees ? `both ${issue ? 'refuse' : 'accept'}` : `only ${issue ? 'vs-xml' : 'libxml2'} refuses`]++
    if (!agrees)
      console.error(`${name}, round ${round}: ${issue ? `${issue.path}: ${issue.message}` : 'valid for vs-xml'}`)
  }
  peer.dispose()
  return row
}

export const run = () =>
  schemaWorkloads()
    .filter(({ name, bytes }) => !name.includes('generated') || bytes.length < 100_000)
    .map((file) => judge(file))
