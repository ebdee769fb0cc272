// Takes the text of a date apart. It reads bytes, so that no string need be made.
import { isDigit, isSpace } from '../convert.js'
import { addLetter, wordOf } from './words.js'

const [OPEN, CLOSE, PLUS, COMMA, MINUS, DOT, SLASH, COLON] = [0x28, 0x29, 0x2b, 0x2c, 0x2d, 0x2e, 0x2f, 0x3a]
const [UPPER_T, UPPER_W, OPEN_BRACKET, CLOSE_BRACKET, LOWER_M, LOWER_T] = [0x54, 0x57, 0x5b, 0x5d, 0x6d, 0x74]

const isLetter = (byte: number) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a

/** A part that the text does not have. */
export const NONE = -1

/** The parts stand in any order that leaves no doubt. A step that meets doubt notes that, and the reading goes on. */
export class DateReader {
  year = NONE
  month = NONE
  day = NONE
  /** With a week, `day` is that of the week. */
  week = NONE
  dayOfYear = NONE
  hours = NONE
  minutes = 0
  seconds = 0
  milliseconds = 0
  /** Minutes east of UTC. */
  offset: number | undefined = undefined
  /** What else the name could mean that `offset` comes from. */
  otherOffset: number | undefined = undefined
  /** A zone of the time zone database. */
  region: string | undefined = undefined
  /** `order` is for numbers that could be day and month either way, and `zone` for a name that is not known. */
  fault: 'form' | 'order' | 'zone' | undefined = undefined

  private readonly bytes: Uint8Array
  private readonly start: number
  private readonly end: number
  private at: number
  private namedOffset: number | undefined = undefined
  private hasUnknownZone = false
  private hasCommentAfterTime = false
  /** Whether the date is all there, as it is after a form of numbers alone. */
  private isWhole = false
  private isBasic = false
  private hasHalf = false

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.bytes = bytes
    this.at = this.start = start
    this.end = end
  }

  read(): this {
    while (this.at < this.end && this.fault === undefined) {
      const byte = this.peek(0)
      if (isDigit(byte)) this.number()
      else if (isLetter(byte)) this.word()
      else if (byte === PLUS || (byte === MINUS && this.startsOffset())) this.readOffset()
      else if (byte === OPEN) this.comment()
      else if (byte === OPEN_BRACKET) this.bracket()
      else if (isSpace(byte) || byte === COMMA || (this.separates(byte) && this.hours === NONE)) this.at++
      else this.wideSpace()
    }
    this.require(this.year !== NONE && (this.isWhole || this.month !== NONE))
    this.require(this.hours === NONE || this.day !== NONE || this.dayOfYear !== NONE)
    this.settleZone()
    return this
  }

  /** Formatters write U+00A0 and U+202F, the spaces that do not break. */
  private wideSpace(): void {
    const size = this.spaceAt(0)
    this.require(size > 0)
    this.at += size
  }

  /** The bytes of the space that stands there, or 0. */
  private spaceAt(ahead: number): number {
    const byte = this.peek(ahead)
    if (byte === 0xc2) return this.peek(ahead + 1) === 0xa0 ? 2 : 0
    if (byte === 0xe2) return this.peek(ahead + 1) === 0x80 && this.peek(ahead + 2) === 0xaf ? 3 : 0
    return isSpace(byte) ? 1 : 0
  }

  private separates(byte: number): boolean {
    const isPunctuation = byte === MINUS || byte === DOT || byte === SLASH
    return (
      this.at > this.start &&
      this.at + 1 < this.end &&
      (this.isWhole ? byte === MINUS && isSpace(this.peek(1)) : isPunctuation)
    )
  }

  private startsOffset(): boolean {
    return isDigit(this.peek(1)) && (this.hours !== NONE || this.isWhole || this.namedOffset !== undefined)
  }

  /** An offset counts from GMT and its like, and may be followed by the name of its zone. */
  private settleZone(): void {
    if (this.offset === undefined && this.hasUnknownZone) this.fault ??= 'zone'
    if (this.offset !== undefined) {
      if (this.namedOffset && this.namedOffset !== this.offset && this.otherOffset !== this.offset)
        this.fault ??= 'zone'
      this.otherOffset = undefined
    }
    this.offset ??= this.namedOffset
    // The comment may be all that names the zone, as in 10:00 (Pacific Time).
    if (this.hasCommentAfterTime && this.offset === undefined && this.region === undefined) this.fault ??= 'zone'
  }

  private number(): void {
    const count = this.countDigits()
    const next = this.peek(count)
    const hasDate = this.year !== NONE || this.month !== NONE || this.day !== NONE
    if (count <= 2 && (next === COLON || this.isHalf(count))) this.time()
    else if (!hasDate && count >= 4 && !this.isMonthAt(count + 1)) this.numericDate(count)
    else if (!hasDate && (next === SLASH || next === DOT || next === MINUS) && isDigit(this.peek(count + 1)))
      this.fault = 'order'
    else this.dayOrYear(count)
  }

  private isHalf(ahead: number): boolean {
    const at = ahead + this.spaceAt(ahead)
    const second = at + (this.peek(at + 1) === DOT ? 2 : 1)
    return (
      (this.peek(second) | 0x20) === LOWER_M &&
      !isLetter(this.peek(second + 1)) &&
      isLetter(this.peek(at)) &&
      wordOf(addLetter(this.peek(at) & 0x1f, LOWER_M))?.kind === 'half'
    )
  }

  private isMonthAt(ahead: number): boolean {
    return isLetter(this.peek(ahead)) && isLetter(this.peek(ahead + 1))
  }

  /** Beside the name of a month, the first short number is the day. */
  private dayOrYear(count: number): void {
    const value = this.digits(count)
    const isDay = count <= 2 && this.day === NONE
    this.require(!this.isWhole && (isDay || (this.year === NONE && (count === 2 || count === 4))))
    if (isDay) this.day = value
    // Two digits are read as RFC 2822 says.
    else this.year = count === 4 ? value : value + (value < 50 ? 2000 : 1900)
    // Web servers' logs put a colon between the year and the time.
    if (count === 4) this.eat(COLON)
  }

  // YYYY [-MM [-DD] | -DDD | -Www [-D]], also with / or . for -, or with nothing between the parts
  private numericDate(count: number): void {
    this.isWhole = true
    this.year = this.digits(4)
    this.isBasic = count > 4
    const separator = this.peek(0)
    if (count === 7) {
      this.dayOfYear = this.digits(3)
    } else if (count > 4) {
      this.require(count === 8 || count === 12 || count === 14)
      this.month = this.digits(2)
      this.day = this.digits(2)
    } else if (separator === UPPER_W || (separator === MINUS && this.peek(1) === UPPER_W)) {
      this.eat(MINUS)
      this.at++
      this.week = this.digits(2)
      if (separator === MINUS ? this.eat(MINUS) : isDigit(this.peek(0))) this.day = this.digits(1)
    } else if (this.eat(MINUS) || this.eat(SLASH) || this.eat(DOT)) {
      if (separator === MINUS && this.countDigits() === 3) this.dayOfYear = this.digits(3)
      else this.month = this.oneOrTwoDigits()
      if (this.month !== NONE && this.eat(separator)) this.day = this.oneOrTwoDigits()
      // 2024.5 is as likely a number, and 2024-3 anything.
      this.require(this.day !== NONE || (separator === MINUS && isDigit(this.peek(-2))))
    }
    if (count >= 12 || (isDigit(this.peek(1)) && (this.eat(UPPER_T) || this.eat(LOWER_T)))) this.time()
    this.require(!isDigit(this.peek(0)))
  }

  // h[h] [:mm [:ss [.s]]], or hhmm [ss [.s]]
  private time(): void {
    this.require(this.hours === NONE)
    const isBasic = this.countDigits() > 2
    this.isBasic = isBasic
    this.hours = isBasic ? this.digits(2) : this.oneOrTwoDigits()
    if (!isBasic && !this.eat(COLON)) return
    this.minutes = this.digits(2)
    if (!(isBasic ? isDigit(this.peek(0)) : this.eat(COLON))) return
    this.seconds = this.digits(2)
    if (isDigit(this.peek(1)) && (this.eat(DOT) || this.eat(COMMA))) {
      const count = this.countDigits()
      const kept = Math.min(count, 3)
      this.milliseconds = this.digits(kept) * 10 ** (3 - kept)
      this.at += count - kept
    }
    this.require(!isDigit(this.peek(0)))
  }

  // (+ | -) hh [[:] mm], with one digit for the hour after a name such as GMT
  private readOffset(): void {
    const isAttached = isDigit(this.peek(-1))
    const sign = this.eat(MINUS) || !this.eat(PLUS) ? -1 : 1
    const count = this.countDigits()
    const isShort = count === 1 && (this.namedOffset === 0 || this.peek(1) === COLON)
    const hours = this.digits(isShort ? 1 : 2)
    const hasColon = this.eat(COLON)
    const minutes = hasColon || count > 2 ? this.digits(2) : 0
    const mixesForms = this.isBasic && isAttached && hasColon
    // After a day alone, -10:00 is a zone, but -10 could be an hour.
    const isDoubtful = this.hours === NONE && this.namedOffset === undefined && !hasColon && count === 2
    this.require(this.offset === undefined && !mixesForms && !isDoubtful && !isDigit(this.peek(0)))
    if (hours > 23 || minutes > 59) this.fault ??= 'zone'
    this.offset = sign * (60 * hours + minutes)
  }

  private word(): void {
    const followsDigit = isDigit(this.peek(-1))
    let code = 0
    let count = 0
    const hasDots = this.peek(1) === DOT && this.isHalf(0)
    for (; isLetter(this.peek(0)) && !(hasDots && count === 2); count++) {
      code = addLetter(code, this.bytes[this.at++] as number)
      if (hasDots) this.eat(DOT)
    }
    const word = count > 10 ? undefined : wordOf(code)
    if (word === undefined) {
      this.require(this.hours !== NONE && count <= 5 && !this.hasUnknownZone && this.namedOffset === undefined)
      this.hasUnknownZone = true
    } else if (word.kind === 'month') {
      this.require(this.month === NONE && !this.isWhole)
      this.month = word.value
    } else if (word.kind === 'zone') {
      this.require(this.namedOffset === undefined)
      this.namedOffset = word.value
      this.otherOffset = word.other
    } else if (word.kind === 'half') {
      this.require(this.hours >= 1 && this.hours <= 12 && !this.hasHalf)
      this.hasHalf = true
      this.hours = (this.hours % 12) + word.value
    } else if (word.kind === 'region') {
      this.region = word.name
    } else {
      this.require(this.at < this.end && (word.kind === 'filler' || followsDigit))
    }
  }

  /** Comments nest. */
  private comment(): void {
    this.hasCommentAfterTime ||= this.hours !== NONE
    let depth = 0
    do {
      const byte = this.bytes[this.at++]
      depth += byte === OPEN ? 1 : byte === CLOSE ? -1 : 0
    } while (depth > 0 && this.at < this.end)
    this.require(depth === 0)
  }

  /** A zone as RFC 9557 adds it: [Europe/Berlin]. */
  private bracket(): void {
    const rest = this.bytes.subarray(this.at + 1, Math.min(this.end, this.at + 64))
    const length = rest.indexOf(CLOSE_BRACKET)
    this.require(length > 0 && this.region === undefined)
    this.region = String.fromCharCode(...rest.subarray(0, length))
    this.at += length + 2
  }

  private require(condition: boolean): void {
    if (!condition) this.fault ??= 'form'
  }

  /** 0 outside the text. */
  private peek(ahead: number): number {
    const at = this.at + ahead
    return at >= this.start && at < this.end ? (this.bytes[at] as number) : 0
  }

  private eat(byte: number): boolean {
    if (this.peek(0) !== byte) return false
    this.at++
    return true
  }

  private countDigits(): number {
    let count = 0
    while (isDigit(this.peek(count))) count++
    return count
  }

  private digits(count: number): number {
    let value = 0
    for (let index = 0; index < count; index++) {
      const byte = this.peek(index)
      this.require(isDigit(byte))
      value = 10 * value + (byte & 0x0f)
    }
    this.at += count
    return value
  }

  private oneOrTwoDigits(): number {
    return this.digits(isDigit(this.peek(1)) ? 2 : 1)
  }
}
