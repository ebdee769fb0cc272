// ISO 8601 and RFC 822 dates, read the same in every time zone. They are read from bytes, with no string made.
import { encode } from '../engine/text.js'
import { isDigit, isSpace, Refusal } from './convert.js'

/** Up to three letters as one number, whatever their case. */
const codeOf = (word: string) => [...word].reduce((code, letter) => 32 * code + (letter.charCodeAt(0) & 0x1f), 0)

const WEEKDAYS = 'Mon Tue Wed Thu Fri Sat Sun'.split(' ').map(codeOf)
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ').map(codeOf)
const HOURS_EAST = {
  Z: 0,
  UT: 0,
  UTC: 0,
  GMT: 0,
  EDT: -4,
  EST: -5,
  CDT: -5,
  CST: -6,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
}
/** In minutes, for the names that RFC 822 fixes. Others, such as IST, mean several zones. */
const ZONES = new Map(Object.entries(HOURS_EAST).map(([name, hours]) => [codeOf(name), 60 * hours]))
const UNKNOWN_ZONE = 24 * 60

const [SPACE, OPEN, CLOSE, PLUS, COMMA, MINUS, DOT, COLON] = [0x20, 0x28, 0x29, 0x2b, 0x2c, 0x2d, 0x2e, 0x3a]
const [UPPER_T, UPPER_Z, LOWER_T, LOWER_Z] = [0x54, 0x5a, 0x74, 0x7a]

const MALFORMED = new Refusal('a date in ISO 8601 or RFC 822')
const IMPOSSIBLE = new Refusal('a date that exists')
const AMBIGUOUS = new Refusal('a time with an unambiguous zone, such as Z or +01:00')

const isLetter = (byte: number) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= LOWER_Z

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

/** Days since 1970. Years start in March here, so that a leap day ends one. */
function dayNumber(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400)
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469
}

/** A step that does not find what it needs notes that, and the reading goes on. */
class DateReader {
  private readonly bytes: Uint8Array
  private readonly end: number
  private at: number
  private isMalformed = false
  private hours = 0
  private minutes = 0
  private seconds = 0
  private milliseconds = 0

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.bytes = bytes
    this.at = start
    this.end = end
  }

  read(): Date | Refusal {
    if (!isDigit(this.peek(0)) || !isDigit(this.peek(1)) || !isDigit(this.peek(2))) return this.rfc822()
    return this.peek(4) === MINUS ? this.iso() : this.isoBasic()
  }

  // YYYY-MM-DD [Thh:mm [:ss [.s]]] [zone]
  private iso(): Date | Refusal {
    const year = this.digits(4)
    const month = this.expect(MINUS).digits(2)
    const day = this.expect(MINUS).digits(2)
    const hasTime = isDigit(this.peek(1)) && (this.eat(UPPER_T) || this.eat(LOWER_T) || this.eat(SPACE))
    if (hasTime) {
      this.hours = this.digits(2)
      this.minutes = this.expect(COLON).digits(2)
      if (this.eat(COLON)) this.readSeconds()
    }
    this.eat(SPACE)
    // A day with no time is in UTC.
    if (this.at === this.end) return this.date(year, month, day, hasTime ? UNKNOWN_ZONE : 0)
    return this.date(year, month, day, this.eat(UPPER_Z) || this.eat(LOWER_Z) ? 0 : this.offset('extended'))
  }

  // YYYYMMDDThhmm [ss [.s]] [zone]
  private isoBasic(): Date | Refusal {
    const [year, month, day] = [this.digits(4), this.digits(2), this.digits(2)]
    this.hours = this.expect(UPPER_T).digits(2)
    this.minutes = this.digits(2)
    if (isDigit(this.peek(0))) this.readSeconds()
    if (this.at === this.end) return this.date(year, month, day, UNKNOWN_ZONE)
    return this.date(year, month, day, this.eat(UPPER_Z) ? 0 : this.offset('basic'))
  }

  // [weekday ,] D[D] month [YY]YY h[h]:mm [:ss] [zone] [(comment)]
  private rfc822(): Date | Refusal {
    if (isLetter(this.peek(0))) {
      if (!WEEKDAYS.includes(this.word())) return MALFORMED
      this.expect(COMMA).skipSpace()
    }
    const day = this.oneOrTwoDigits()
    const month = MONTHS.indexOf(this.expectSpace().word()) + 1
    if (month === 0) return MALFORMED
    let year = this.expectSpace().digits(2)
    // Two digits are read as RFC 2822 says.
    year = isDigit(this.peek(0)) ? 100 * year + this.digits(2) : year + (year < 50 ? 2000 : 1900)
    this.hours = this.expectSpace().oneOrTwoDigits()
    this.minutes = this.expect(COLON).digits(2)
    if (this.eat(COLON)) this.seconds = this.digits(2)
    this.skipSpace()
    let zone = UNKNOWN_ZONE
    if (isLetter(this.peek(0))) zone = ZONES.get(this.word()) ?? UNKNOWN_ZONE
    else if (this.at < this.end && this.peek(0) !== OPEN) zone = this.offset('rfc822')
    this.skipSpace()
    if (this.eat(OPEN) && (this.word() === 0 || !this.eat(CLOSE))) return MALFORMED
    return this.date(year, month, day, zone)
  }

  private readSeconds(): void {
    this.seconds = this.digits(2)
    if (!this.eat(DOT) && !this.eat(COMMA)) return
    this.milliseconds = 100 * this.digits(1)
    if (isDigit(this.peek(0))) this.milliseconds += 10 * this.digits(1)
    if (isDigit(this.peek(0))) this.milliseconds += this.digits(1)
    while (isDigit(this.peek(0))) this.at++
  }

  /** Minutes east of UTC. */
  private offset(form: 'extended' | 'basic' | 'rfc822'): number {
    const isWest = this.eat(MINUS)
    const hours = (isWest ? this : this.expect(PLUS)).digits(2)
    const hasMinutes = this.at < this.end || form === 'rfc822'
    if (form !== 'basic') this.eat(COLON)
    const minutes = hasMinutes ? this.digits(2) : 0
    return hours > 23 || minutes > 59 ? UNKNOWN_ZONE : isWest ? 0 - 60 * hours - minutes : 60 * hours + minutes
  }

  private date(year: number, month: number, day: number, zone: number): Date | Refusal {
    if (this.isMalformed || this.at !== this.end) return MALFORMED
    const { hours, minutes, seconds, milliseconds } = this
    const isEndOfDay = hours === 24 && minutes + seconds + milliseconds === 0
    if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return IMPOSSIBLE
    if ((hours > 23 && !isEndOfDay) || minutes > 59 || seconds > 59) return IMPOSSIBLE
    if (zone === UNKNOWN_ZONE) return AMBIGUOUS
    const allMinutes = (dayNumber(year, month, day) * 24 + hours) * 60 + minutes - zone
    return new Date((allMinutes * 60 + seconds) * 1000 + milliseconds)
  }

  /** 0 past the end. */
  private peek(ahead: number): number {
    return this.at + ahead < this.end ? (this.bytes[this.at + ahead] as number) : 0
  }

  private eat(byte: number): boolean {
    if (this.peek(0) !== byte) return false
    this.at++
    return true
  }

  private expect(byte: number): this {
    if (!this.eat(byte)) this.isMalformed = true
    return this
  }

  private skipSpace(): void {
    while (isSpace(this.peek(0))) this.at++
  }

  private expectSpace(): this {
    if (!isSpace(this.peek(0))) this.isMalformed = true
    this.skipSpace()
    return this
  }

  private digits(count: number): number {
    let value = 0
    for (let index = 0; index < count; index++) {
      const byte = this.peek(index)
      if (!isDigit(byte)) this.isMalformed = true
      value = 10 * value + (byte & 0x0f)
    }
    this.at += count
    return value
  }

  private oneOrTwoDigits(): number {
    return this.digits(isDigit(this.peek(1)) ? 2 : 1)
  }

  /** The code of the letters that come: 0 for none, and -1 for more than three. */
  private word(): number {
    let code = 0
    for (let count = 1; isLetter(this.peek(0)); count++, this.at++)
      code = count > 3 ? -1 : 32 * code + (this.peek(0) & 0x1f)
    return code
  }
}

export function dateFromBytes(bytes: Uint8Array, start: number, end: number): Date | Refusal {
  return new DateReader(bytes, start, end).read()
}

export function toDate(text: string): Date | Refusal {
  const bytes = encode(text)
  return dateFromBytes(bytes, 0, bytes.length)
}
