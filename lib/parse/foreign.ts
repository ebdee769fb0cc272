import { TextDecoder } from 'node:util'
import { XmlError } from '../error.js'
import { encode } from './input.js'

/** A lone surrogate, which no decoder gives: the parser stops at it, even when lenient, and says where it stands. */
const UNDECODABLE = '\udfff'

/** Turns an encoding that the core does not know into UTF-8. */
export class ForeignDecoder {
  private readonly label: string
  private readonly decoder: TextDecoder
  private readonly canHoldReplacement: boolean

  constructor(label: string) {
    this.label = label
    try {
      this.decoder = new TextDecoder(label)
    } catch {
      throw new XmlError(
        'UNSUPPORTED_ENCODING',
        `The encoding '${label}' is not supported; decode the input first, or name another with the encoding option`,
        { line: 1, column: 1, offset: 0, excerpt: '' },
      )
    }
    // Of these encodings only gb18030 can spell U+FFFD, so in the rest that character marks a fault, and its place.
    this.canHoldReplacement = this.decoder.encoding === 'gb18030'
    if (this.canHoldReplacement) this.decoder = new TextDecoder(label, { fatal: true })
  }

  decode(bytes: Uint8Array, isLast: boolean): Buffer {
    // In slices, since a string has a lower limit than a buffer.
    const step = 1 << 24
    const parts: Buffer[] = []
    for (let at = 0; at === 0 || at < bytes.length; at += step) {
      parts.push(this.decodeSlice(bytes.subarray(at, at + step), isLast && at + step >= bytes.length))
    }
    return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts)
  }

  /** An error that the parser found in what `decode` gave, in terms of the real input. */
  explain(error: unknown): unknown {
    if (!(error instanceof XmlError) || !error.reason.startsWith('U+DFFF ')) return error
    const { line = 1, column = 1, offset = 0, excerpt = '' } = error
    return new XmlError(
      'INVALID_ENCODING',
      `These bytes are not valid ${this.label}; name the real encoding with the encoding option`,
      { line, column, offset, excerpt },
    )
  }

  private decodeSlice(bytes: Uint8Array, isLast: boolean): Buffer {
    let text: string
    try {
      text = this.decoder.decode(bytes, { stream: !isLast })
    } catch {
      throw new XmlError(
        'INVALID_ENCODING',
        `The input is not valid ${this.label}; name the real encoding with the encoding option`,
      )
    }
    const fault = this.canHoldReplacement ? -1 : text.indexOf('\ufffd')
    return encode(fault < 0 ? text : text.slice(0, fault) + UNDECODABLE)
  }
}
