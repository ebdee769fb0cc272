// Writes the table of general categories for the patterns of schemas, from the Unicode data of the running Node.
import { writeFileSync } from 'node:fs'

// Surrogates are left with the unassigned points: no document can hold one, and a pattern cannot name them.
const names = 'Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Zs Zl Zp Sm Sc Sk So Cc Cf Co Cn'.split(' ')
const tests = names.map((name) => new RegExp(name === 'Cn' ? '' : `\\p{${name}}`, 'u'))

const runs = []
for (let point = 0, previous = -1; point <= 0x10ffff; point++) {
  const category = tests.findIndex((test) => test.test(String.fromCodePoint(point)))
  if (category !== previous) runs.push(point * 32 + category)
  previous = category
}

const lines = (items) => `${items.join(', ')},`.replace(/(.{1,110})(?: |$)/g, '    $1\n')
writeFileSync(
  new URL('../native/src/schema/patterns/categories.inc', import.meta.url),
  `// The general categories of Unicode ${process.versions.unicode}, written by scripts/unicode-categories.mjs.
constexpr std::string_view category_names[] = {
${lines(names.map((name) => `"${name}"`))}};
/// Runs of one category: the first code point times 32, plus the category's index.
constexpr std::uint32_t category_runs[] = {
${lines(runs)}};
`,
)
