import { largeFiles } from '../support/corpus.mjs'
import { geometricMean, native } from '../support/measure.mjs'

export const title = 'Layouts and symbol modes in C++, as geometric means over the real files'

export function run() {
  const files = largeFiles()
  const peer = files.map((file) => native(['parse', file.path]).pugixml)
  return [0, 1].flatMap((layout) => {
    const results = files.map((file) => native(['modes', file.path], { layout }))
    return Object.keys(results[0]).map((mode) => {
      const mean = (figure) =>
        geometricMean(results.map((result, index) => figure(result[mode], files[index].bytes.length, peer[index])))
      return {
        layout,
        mode,
        'tree ÷ input': mean(({ tree }, size) => tree / size),
        'with strings ÷ input': mean(({ tree, strings }, size) => (tree + strings) / size),
        'speed ÷ pugixml': mean(({ seconds }, _, pugixml) => pugixml / seconds),
      }
    })
  })
}
