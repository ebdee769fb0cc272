// ISO 8601 and RFC 822 dates, read the same in every time zone.
import { Refusal } from './convert.js'

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?([Zz]|[+-]\d\d(?::?\d\d)?)?$/
const ISO_BASIC = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d(?:\d\d)?)?$/
const RFC_822 =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun),\s*)?(\d\d?)\s+([a-z]{3})\s+(\d\d|\d{4})\s+(\d\d?):(\d\d)(?::(\d\d))?(?:\s*([a-z]+|[+-]\d\d:?\d\d))?(?:\s+\([a-z]+\))?$/i

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
/** Hours east of UTC, for the names that RFC 822 fixes. Others, such as IST, mean several zones. */
const ZONES = new Map(
  Object.entries({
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
  }),
)

const MALFORMED = new Refusal('a date in ISO 8601 or RFC 822')
const IMPOSSIBLE = new Refusal('a date that exists')
const AMBIGUOUS = new Refusal('a time with an unambiguous zone, such as Z or +01:00')

/** Minutes east of UTC; NaN if unknown. */
function offsetOf(zone: string): number {
  if (zone[0] !== '+' && zone[0] !== '-')
    return 60 * (ZONES.get(zone) ?? ZONES.get(zone.toUpperCase()) ?? Number.NaN)
  const hours = Number(zone.slice(1, 3))
  const minutes = zone.length > 3 ? Number(zone.slice(-2)) : 0
  return hours > 23 || minutes > 59 ? Number.NaN : (zone[0] === '-' ? -1 : 1) * (60 * hours + minutes)
}

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

type Clock = readonly (string | undefined)[]

/** `clock` is a match with hours, minutes and seconds from index 4 on. A day with no time is in UTC. */
function dateOf(
  year: number,
  month: number,
  day: number,
  clock: Clock,
  fraction: string | undefined,
  zone: string | undefined,
): Date | Refusal {
  const hours = Number(clock[4] ?? 0)
  const minutes = Number(clock[5] ?? 0)
  const seconds = Number(clock[6] ?? 0)
  const milliseconds = fraction === undefined ? 0 : Number(fraction.padEnd(3, '0').slice(0, 3))
  const isEndOfDay = hours === 24 && minutes + seconds + milliseconds === 0
  if (
    month < 1 ||
    month > 12 ||
    day < 1 ||
    day > daysIn(year, month) ||
    (hours > 23 && !isEndOfDay) ||
    minutes > 59 ||
    seconds > 59
  )
    return IMPOSSIBLE
  const offset = zone !== undefined ? offsetOf(zone) : clock[4] === undefined ? 0 : Number.NaN
  if (Number.isNaN(offset)) return AMBIGUOUS
  // Date.UTC takes years below 100 for 19xx; the calendar repeats after 400 years, which are this many days.
  return new Date(Date.UTC(year + 400, month - 1, day - 146_097, hours, minutes - offset, seconds, milliseconds))
}

export function toDate(text: string): Date | Refusal {
  const iso = ISO.exec(text) ?? ISO_BASIC.exec(text)
  if (iso !== null) return dateOf(Number(iso[1]), Number(iso[2]), Number(iso[3]), iso, iso[7], iso[8])
  const rfc = RFC_822.exec(text)
  const month = MONTHS.indexOf(rfc?.[2]?.toLowerCase() ?? '') + 1
  if (rfc === null || month === 0) return MALFORMED
  const year = Number(rfc[3])
  // Two digits are read as RFC 2822 says.
  const century = rfc[3]?.length === 4 ? 0 : year < 50 ? 2000 : 1900
  return dateOf(century + year, month, Number(rfc[1]), rfc, undefined, rfc[7])
}
