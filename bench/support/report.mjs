import { geometricMean } from './measure.mjs'

export const megabytesPerSecond = (file, seconds) => file.bytes.length / seconds / 1e6

function cell(value) {
  if (typeof value !== 'number') return value ?? ''
  if (Number.isNaN(value)) return ''
  if (Math.abs(value) >= 100) return Math.round(value).toLocaleString('en-US')
  return Number.isInteger(value) ? String(value) : value.toFixed(Math.abs(value) >= 10 ? 1 : 2)
}

/** A Markdown table of objects that share their keys. */
export function table(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))]
  const line = (cells) => `| ${cells.join(' | ')} |`
  const rule = columns.map((column) => (rows.some((row) => typeof row[column] === 'number') ? '---:' : '---'))
  return [line(columns), line(rule), ...rows.map((row) => line(columns.map((column) => cell(row[column]))))].join(
    '\n',
  )
}

/** The rows, and one more with the geometric mean of each column. */
export function withMean(rows, label = '**geometric mean**') {
  const [first, ...columns] = Object.keys(rows[0])
  const means = columns.map((column) => [column, geometricMean(rows.map((row) => row[column]))])
  return [...rows, { [first]: label, ...Object.fromEntries(means) }]
}
