// Puts the headers that reading a document needs into dist/include, the folder that vs-xml/cpp names.
import { cpSync } from 'node:fs'

const copy = (from, to) =>
  cpSync(new URL(`../native/${from}`, import.meta.url), new URL(`../dist/include/vs-xml/${to}`, import.meta.url), {
    recursive: true,
  })

for (const name of ['detail', 'document.hpp', 'error.hpp', 'layout.hpp', 'node.hpp', 'result.hpp', 'text.hpp'])
  copy(`include/vs-xml/${name}`, name)
copy('addon/reader_config.hpp', 'config.hpp')
