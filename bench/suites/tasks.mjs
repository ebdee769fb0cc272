import { ParseOption, XmlDocument } from 'libxml2-wasm'
import { parse } from '../../dist/index.mjs'
import { largeFiles } from '../support/corpus.mjs'
import { compare } from '../support/measure.mjs'
import { withMean } from '../support/report.mjs'

export const title = 'Positions, a thousand changes, and canonical XML, on the large files'

const CHANGES = 1000

function edit(document, targets) {
  const editor = document.edit()
  targets.forEach((element, index) => {
    if (index % 3 === 0) editor.setAttr(element, 'changed', 'yes')
    else if (index % 3 === 1) editor.insert(element, 'last', 'text')
    else editor.rename(element, 'renamed')
  })
  return editor.close()
}

function measure({ name, bytes }) {
  const document = parse(bytes)
  const elements = document.descendants()
  const targets = Array.from(
    { length: CHANGES },
    (_, index) => elements[Math.floor((index * elements.length) / CHANGES)],
  )
  // The peer applies the DTD's defaults only when asked, and canonical XML has them.
  const peer = XmlDocument.fromBuffer(bytes, { option: ParseOption.XML_PARSE_DTDATTR })
  const canonicalOfPeer = () => {
    const chunks = []
    peer.canonicalize({ write: (chunk) => chunks.push(Buffer.from(chunk)) && chunk.length, close: () => true })
    return Buffer.concat(chunks)
  }
  if (!document.canonical().equals(canonicalOfPeer())) throw new Error(`The canonical forms of ${name} differ`)
  const [plain, placed, editing, own, theirs] = compare(
    () => parse(bytes),
    () => parse(bytes, { positions: true }),
    () => edit(document, targets),
    () => document.canonical(),
    canonicalOfPeer,
  )
  peer.dispose()
  return {
    file: name,
    'speed with positions ÷ without': plain / placed,
    'time of the changes ÷ of a parse': editing / plain,
    'speed of canonical ÷ libxml2-wasm': theirs / own,
  }
}

export const run = () => withMean(largeFiles().map(measure))
