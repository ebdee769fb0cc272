// The proleptic Gregorian calendar, with no help from `Date`, which would take the years 0 to 99 for the 1900s.

export function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31
}

/** Days since 1970. Years start in March here, so that a leap day ends one. */
export function dayNumber(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400)
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469
}

/** The day number of the Monday that starts ISO 8601's first week, which is that of 4 January. */
export function firstMonday(year: number): number {
  const fourth = dayNumber(year, 1, 4)
  return fourth - ((((fourth + 3) % 7) + 7) % 7)
}
