// Prints the RSS, in MB, of a synchronous loop of parses that never calls anything like dispose().
import { readFileSync } from 'node:fs'
import { parse } from '../../dist/index.mjs'

const bytes = readFileSync(process.argv[2])
const [count, failEvery] = process.argv.slice(3).map(Number)
const kept = []
const samples = []
let failures = 0
for (let index = 1; index <= count; index++) {
  try {
    const document = parse(index % failEvery === 0 ? bytes.subarray(0, bytes.length / 2) : bytes)
    if (kept.length < 1000)
      kept.push(document.selectOne('//text()[string-length() > 20] | //@*[string-length() > 20]')?.text)
  } catch {
    failures++
  }
  if (index % (count / 4) === 0) samples.push(process.memoryUsage.rss() / 1e6)
}
console.log(JSON.stringify({ samples, failures, peak: (process.resourceUsage().maxRSS * 1024) / 1e6 }))
