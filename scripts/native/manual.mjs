// The manual's C++, CMake and Meson examples, as they are written there.
import assert from 'node:assert/strict'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { copyLibrary, project } from './consumers.mjs'
import { commandOf, pathIn, root } from './workspace.mjs'

const read = (page) => readFileSync(join(root, page), 'utf8')
const blocksOf = (language, page) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(([, code]) => code)
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
const examples = pages.flatMap((page) => blocksOf('cpp', page))
const printedBy = (code) => [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => `${line}\n`).join('')
const warnings = ['-Wall', '-Wextra', '-Wpedantic', '-Wshadow', '-Wconversion', '-Werror']

function writeInputs(work) {
  writeFileSync(work.path('shelf.xml'), blocksOf('xml', 'docs/cpp.md')[0])
  writeFileSync(
    work.path('shelf.xsd'),
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="shelf"/></schema>',
  )
}

/** One program that runs every example, since most of a program's time to compile goes to the headers. */
function writeProgram(work) {
  const functions = examples.map((code, index) =>
    code.includes('int main()')
      ? code.replace('int main()', `static int example${index}()`)
      : `static int example${index}() {\n${code}return 0;\n}\n`,
  )
  const calls = examples.map((_, index) => `example${index}()`).join(' || ')
  const headers = ['fstream', 'iostream', 'vs-xml/vs-xml.hpp'].map((name) => `#include <${name}>\n`)
  writeFileSync(
    work.path('examples.cpp'),
    [...headers, ...functions, `int main() { return ${calls}; }\n`].join(''),
  )
}

export async function runExamples(work, compiler, flags) {
  assert.ok(examples.length > 0 && examples.every((code) => printedBy(code) !== ''), 'each example prints')
  writeInputs(work)
  writeProgram(work)
  await work.run([...commandOf(compiler), '-std=c++20', ...warnings, 'examples.cpp', ...flags, '-o', 'examples'])
  assert.equal(await work.run([work.path('examples')]), examples.map(printedBy).join(''))
}

/** Builds the manual's first program as `app`, and gives the names of the files that the project installs. */
async function buildApp(work, configure) {
  const first = blocksOf('cpp', 'docs/cpp.md')[0]
  writeFileSync(work.path('source/main.cpp'), first)
  writeInputs(work)
  await configure({ source: work.path('source') })
  await work.ninja('install')
  assert.equal(await work.run([work.path('build/app')]), printedBy(first))
  mkdirSync(work.path('prefix'), { recursive: true })
  const entries = readdirSync(work.path('prefix'), { recursive: true, withFileTypes: true })
  return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)
}

export const manual = {
  'manual-examples': {
    needs: ['cmake'],
    async run(work) {
      const prefix = pathIn('cmake', 'prefix')
      await runExamples(work, 'g++', [`-I${prefix}/include`, `${prefix}/lib/libvs-xml.a`])
      return `${examples.length} examples`
    },
  },

  'manual-cmake': {
    async run(work) {
      copyLibrary(work.path('vs-xml'))
      mkdirSync(work.path('source'))
      await work.run(['tar', 'czf', 'source/vs-xml.tar.gz', 'vs-xml'])
      writeFileSync(work.path('source/parent.cpp'), readFileSync(join(project, 'parent.cpp')))
      const lines = [blocksOf('cmake', 'docs/cpp-build.md')[0], `include("${join(project, 'exporting.cmake')}")\n`]
      writeFileSync(work.path('source/CMakeLists.txt'), lines.join('\n'))
      const installed = await buildApp(work, (source) => work.cmake({}, source))
      assert.deepEqual(installed.sort(), ['libparent.a', 'parent-config-none.cmake', 'parent-config.cmake'])
      return 'FetchContent, with an exported parent and none of our files installed'
    },
  },

  'manual-meson': {
    async run(work) {
      copyLibrary(work.path('source/subprojects/vs-xml'))
      writeFileSync(work.path('source/meson.build'), blocksOf('meson', 'docs/cpp-build.md')[0])
      assert.deepEqual(await buildApp(work, (source) => work.meson({ force_fallback_for: 'vs-xml' }, source)), [])
      const config = work.path('build/subprojects/vs-xml/native/generated/vs-xml/config.hpp')
      assert.match(readFileSync(config, 'utf8'), /^#define VS_XML_LAYOUT 0$/m)
    },
  },
}
