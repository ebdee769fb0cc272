// What the main suites measure: each message alone, all of them in rotation, and each large file.
import { largeFiles, messages } from './corpus.mjs'
import { withMean } from './report.mjs'

export const MESSAGES_MEAN = '**messages, geometric mean**'
export const ROTATION = '**messages in rotation**'
export const LARGE_MEAN = '**large files, geometric mean**'

class Workload {
  constructor(name, files) {
    this.name = name
    this.files = files
    this.paths = files.map(({ path }) => path)
    this.size = files.reduce((size, { bytes }) => size + bytes.length, 0)
  }

  /** A function that does `work` on each file's bytes, or on what `prepare` has made of them beforehand. */
  each(work, prepare = (bytes) => bytes) {
    const inputs = this.files.map(({ bytes }) => prepare(bytes))
    return () => {
      let result
      for (const input of inputs) result = work(input)
      return result
    }
  }

  /** In MB/s of XML. */
  rate(seconds) {
    return this.size / seconds / 1e6
  }
}

/** The rows of a table, from a function that gives the columns for one workload. */
export function measureAll(measure, { large = true } = {}) {
  const row = (name, files) => ({ file: name, ...measure(new Workload(name, files)) })
  const alone = (files, label) =>
    withMean(
      files.map((file) => row(file.name, [file])),
      label,
    )
  const all = messages()
  return [...alone(all, MESSAGES_MEAN), row(ROTATION, all), ...(large ? alone(largeFiles(), LARGE_MEAN) : [])]
}
