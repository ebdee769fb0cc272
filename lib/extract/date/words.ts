// The words of a date: months, weekdays and the names of zones.

/** Up to ten letters as one number, whatever their case. */
export const addLetter = (code: number, letter: number) => 32 * code + (letter & 0x1f)

export type Word =
  | { readonly kind: 'month' | 'half'; readonly value: number }
  /** In minutes east of UTC. `other` is what the name means outside RFC 822. */
  | { readonly kind: 'zone'; readonly value: number; readonly other?: number }
  /** A weekday, which is not checked, or a word such as `at`. */
  | { readonly kind: 'filler' | 'ordinal' }
  /** The name of a zone whose offset has changed over the years, with its name in the time zone database. */
  | { readonly kind: 'region'; readonly name: string }

const MONTHS = 'January February March April May June July August September October November December'
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'

/**
 * By their hours east of UTC: the names that RFC 822 fixes, and others that only one zone has. IST, BST, AST and
 * the like are missing because each is used for several.
 */
const ZONES: readonly [number, string][] = [
  [-10, 'HST'],
  [-9, 'AKST'],
  [-8, 'AKDT'],
  [-7, 'MST PDT'],
  [-6, 'MDT'],
  [-5, 'EST CDT'],
  [-4, 'EDT'],
  [-3, 'BRT'],
  [-2, 'BRST'],
  [0, 'Z UT UTC GMT WET'],
  [1, 'CET MET MEZ WEST WAT'],
  [2, 'CEST MEST MESZ EET SAST CAT'],
  [3, 'EEST EAT IDT TRT'],
  [5, 'PKT'],
  [5.75, 'NPT'],
  [7, 'WIB ICT'],
  [8, 'HKT SGT AWST WITA PHT MYT'],
  [9, 'JST KST WIT'],
  [9.5, 'ACST'],
  [10, 'AEST'],
  [10.5, 'ACDT'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
]

function listWords(): Map<number, Word> {
  const words = new Map<number, Word>()
  const add = (names: string, word: Word) => {
    for (const name of names.split(' '))
      words.set(
        [...name].reduce((code, letter) => addLetter(code, letter.charCodeAt(0)), 0),
        word,
      )
  }
  MONTHS.split(' ').forEach((name, index) => {
    add(`${name} ${name.slice(0, 3)}`, { kind: 'month', value: index + 1 })
  })
  add('Sept', { kind: 'month', value: 9 })
  add(`${WEEKDAYS} Mon Tue Tues Wed Thu Thur Thurs Fri Sat Sun at of T`, { kind: 'filler' })
  add('st nd rd th', { kind: 'ordinal' })
  add('AM', { kind: 'half', value: 0 })
  add('PM', { kind: 'half', value: 12 })
  for (const [hours, names] of ZONES) add(names, { kind: 'zone', value: 60 * hours })
  // China and the Philippines use these too.
  add('CST', { kind: 'zone', value: -360, other: 480 })
  add('PST', { kind: 'zone', value: -480, other: 480 })
  add('MSK', { kind: 'region', name: 'Europe/Moscow' })
  return words
}

let words: Map<number, Word> | undefined

export function wordOf(code: number): Word | undefined {
  words ??= listWords()
  return words.get(code)
}
