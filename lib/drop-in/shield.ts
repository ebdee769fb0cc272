// The original libraries return some things that an XML parser drops, decodes or cannot tell apart afterwards. Such
// places are replaced by marks before parsing, and the marks are undone in each value. A mark is U+007F, which XML
// allows and real text hardly has, and four more characters: the hex digits of one code unit, or one of two words.

const MARK = '\x7f'
const MARK_SIZE = 5
/** Stands for nothing. It is no white space, so trimming stops at it. */
const EDGE = `${MARK}edge`
/** The character after it is no mark. */
const KEEP = `${MARK}keep`

/** The references of HTML to what JavaScript's `trim` removes. */
const SPACE_ENTITIES = new Set(
  'Tab NewLine nbsp NonBreakingSpace ensp emsp emsp13 emsp14 numsp puncsp thinsp ThinSpace hairsp VeryThinSpace MediumSpace ThickSpace'.split(
    ' ',
  ),
)
const LONGEST_REFERENCE = 32

export interface Shielding {
  /** No reference is decoded. */
  readonly keepsReferences: boolean
  /** Values will be trimmed, but white space that is written as a reference must stay. */
  readonly keepsSpaces: boolean
  readonly hasHtmlEntities: boolean
  /** Whether the values of attributes are wanted. */
  readonly hasAttributes: boolean
}

const markOf = (unit: number) => MARK + unit.toString(16).padStart(4, '0')
const isHigh = (point: number) => point >= 0xd800 && point <= 0xdbff
const isLow = (point: number) => point >= 0xdc00 && point <= 0xdfff
const isSpace = (unit: number) => unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d

/** What JavaScript's `trim` removes. */
export const isBlankUnit = (unit: number): boolean =>
  unit < 0xa0
    ? unit === 0x20 || (unit >= 0x09 && unit <= 0x0d)
    : unit <= 0xffff && String.fromCharCode(unit).trim() === ''

export function isXmlCharacter(point: number): boolean {
  if (point < 0xd800) return point >= 0x20 || isSpace(point)
  return point > 0xdfff && point <= 0x10ffff && point !== 0xfffe && point !== 0xffff
}

/** What stands between the `&` at this place and its `;`, or `''`. */
function referenceAt(text: string, at: number): string {
  const start = text.slice(at + 1, at + LONGEST_REFERENCE)
  return text[at] === '&' ? start.slice(0, Math.max(start.indexOf(';'), 0)) : ''
}

/** NaN unless the reference is to a character. */
export function pointOf(reference: string): number {
  return reference[0] === '#' && reference.length > 1 ? Number(`0${reference.slice(1)}`) : Number.NaN
}

/** Whether white space alone leads from here, in this direction, to one of two kinds of delimiter. */
function reaches(text: string, start: number, step: number, bracket: number, shielding: Shielding): boolean {
  let at = start
  while (isBlankUnit(text.charCodeAt(at))) at += step
  const unit = text.charCodeAt(at)
  return unit === bracket || (shielding.hasAttributes && (unit === 0x22 || unit === 0x27))
}

/** Whether the `&` at this place begins a reference to white space, at the start or the end of a value. */
function isSpaceAtEdge(text: string, at: number, shielding: Shielding): boolean {
  let end = at + 1
  while (end < at + LONGEST_REFERENCE && text.charCodeAt(end) !== 0x3b) end++
  if (!reaches(text, at - 1, -1, 0x3e, shielding) && !reaches(text, end + 1, 1, 0x3c, shielding)) return false
  const reference = referenceAt(text, at)
  const point = pointOf(reference)
  return Number.isNaN(point) ? shielding.hasHtmlEntities && SPACE_ENTITIES.has(reference) : isBlankUnit(point)
}

/** Whether the text needs marks for its references. A character that XML forbids shows itself in the parse. */
export function needsShield(text: string, shielding: Shielding): boolean {
  if (shielding.keepsReferences) return text.includes('&')
  if (!shielding.keepsSpaces) return false
  const start = shielding.hasHtmlEntities ? '&' : '&#'
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 2))
    if (isSpaceAtEdge(text, at, shielding)) return true
  return false
}

/** What replaces the `&` at this place, and how many units it replaces. */
function shieldReference(text: string, at: number, shielding: Shielding): [string, number] {
  const asText: [string, number] = [markOf(0x26), 1]
  if (shielding.keepsReferences) return asText
  const reference = referenceAt(text, at)
  const size = reference.length + 2
  const point = pointOf(reference)
  if (isHigh(point)) {
    const second = referenceAt(text, at + size)
    if (isLow(pointOf(second))) return [`&${reference};&${second};`, size + second.length + 2]
  }
  if (!Number.isNaN(point) && !isXmlCharacter(point)) return asText
  if (shielding.keepsSpaces && isSpaceAtEdge(text, at, shielding)) return [`${EDGE}&${reference};${EDGE}`, size]
  return [point === 0x7f ? `${KEEP}&` : '&', 1]
}

function shieldCharacters(text: string): string {
  let shielded = ''
  let start = 0
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) as number
    if (point > 0xffff) at++
    if (point !== 0x7f && isXmlCharacter(point)) continue
    shielded += text.slice(start, at) + markOf(point)
    start = at + 1
  }
  return shielded + text.slice(start)
}

/** Without `isThorough` it does not look for characters that XML forbids, and is much quicker. */
export function shield(given: string, shielding: Shielding, isThorough: boolean): string {
  const text = isThorough || given.includes(MARK) ? shieldCharacters(given) : given
  let shielded = ''
  let start = 0
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', Math.max(start, at + 1))) {
    if (!shielding.keepsReferences && !shielding.hasHtmlEntities && text[at + 1] !== '#') continue
    const [marked, size] = shieldReference(text, at, shielding)
    if (marked === '&') continue
    shielded += text.slice(start, at) + marked
    start = at + size
  }
  return shielded + text.slice(start)
}

/** `trim` also takes the vertical tab and the form feed, which XML forbids and which therefore have marks. */
export function trimShielded(value: string): string {
  const spaces = [markOf(0x0b), markOf(0x0c)]
  let text = value.trim()
  while (spaces.includes(text.slice(0, MARK_SIZE))) text = text.slice(MARK_SIZE).trimStart()
  while (spaces.includes(text.slice(-MARK_SIZE))) text = text.slice(0, -MARK_SIZE).trimEnd()
  return text
}

export function unshield(value: string): string {
  let text = ''
  let start = 0
  for (let at = value.indexOf(MARK); at >= 0; ) {
    const mark = value.slice(at, at + MARK_SIZE)
    const unit = Number(`0x${mark.slice(1)}`)
    // Only an entity of the DTD can have put in a U+007F that begins no mark.
    const isMark = mark === EDGE || mark === KEEP || unit >= 0
    if (isMark) {
      text += value.slice(start, at) + (unit >= 0 ? String.fromCharCode(unit) : '')
      start = at + MARK_SIZE
    }
    at = value.indexOf(MARK, isMark ? start + Number(mark === KEEP) : at + 1)
  }
  return start === 0 ? value : text + value.slice(start)
}
