// Each way in which another project can use the library.
import assert from 'node:assert/strict'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { commandOf, pathIn, root } from './workspace.mjs'

export const project = join(root, 'native/tests/consumers')
const installed = { cmake: 'xml 0', meson: 'compact 1' }
export const describe = (configuration) => `${configuration} <a><b>t</b></a>\n`

/** The flags that pkg-config gives for a package that is installed in `libdir`. */
export async function pkgConfig(work, libdir, name) {
  const env = { PKG_CONFIG_PATH: join(libdir, 'pkgconfig') }
  return (await work.run(['pkg-config', '--cflags', '--libs', name], { env })).trim().split(/\s+/)
}

export async function buildAndRun(work, configuration) {
  await work.ninja()
  assert.equal(await work.run([work.path('build/consumer')]), describe(configuration))
}

export function copyLibrary(folder) {
  for (const name of ['CMakeLists.txt', 'meson.build', 'meson.options', 'meson_options.txt', 'native'])
    cpSync(join(root, name), join(folder, name), { recursive: true, dereference: true })
}

/** A copy of the consumer with the library inside it. */
function withSubproject(work) {
  const source = work.path('source')
  cpSync(project, source, { recursive: true })
  copyLibrary(join(source, 'subprojects/vs-xml'))
  return { source }
}

/** Any other file with these flags could crash a processor without AVX. */
function checkWideInstructions(work) {
  const wide = JSON.parse(readFileSync(work.path('build/compile_commands.json'), 'utf8'))
    .filter(({ command }) => / -mavx/.test(command))
    .flatMap(({ directory, file }) => {
      if (!/unity/i.test(basename(file))) return file
      const unity = readFileSync(file.startsWith('/') ? file : join(directory, file), 'utf8')
      return unity.match(/[\w-]+\.cpp/g)
    })
  assert.deepEqual(wide.map((file) => basename(file)).sort(), ['avx2.cpp', 'avx512.cpp'])
}

const asSubproject = (configuration, configure) => ({
  async run(work) {
    await configure(work, withSubproject(work))
    if (process.arch === 'x64') checkWideInstructions(work)
    await buildAndRun(work, configuration)
  },
})

function againstInstall(system) {
  const prefix = pathIn(system, 'prefix')
  const step = (configure) => ({
    needs: [system],
    async run(work) {
      await configure(work)
      await buildAndRun(work, installed[system])
    },
  })
  const source = { source: project }
  return {
    [`find-package-${system}`]: step((work) => work.cmake({ CMAKE_PREFIX_PATH: prefix }, source)),
    [`pkg-config-${system}`]: step((work) =>
      work.meson({ way: 'pkg-config', pkg_config_path: join(prefix, 'lib/pkgconfig') }, source),
    ),
    [`dependency-${system}`]: step((work) => work.meson({ way: 'cmake', cmake_prefix_path: prefix }, source)),
  }
}

const compile = (work, system, file, ...args) =>
  work.run([
    ...commandOf('g++'),
    '-std=c++20',
    `-I${pathIn(system, 'prefix/include')}`,
    join(project, file),
    ...args,
  ])

export const consumers = {
  'add-subdirectory': asSubproject('nested 0', (work, source) =>
    work.cmake({ WAY: 'add_subdirectory', VS_XML_NS: 'nested', VS_XML_UTILS: false }, source),
  ),
  fallback: asSubproject('fallback 1', (work, source) =>
    work.meson({ way: 'fallback', force_fallback_for: 'vs-xml' }, source),
  ),
  'exported-cmake': {
    needs: ['add-subdirectory'],
    async run(work) {
      await work.run(['cmake', '--install', pathIn('add-subdirectory', 'build'), '--prefix', 'prefix'])
      await work.cmake({ WAY: 'parent', CMAKE_PREFIX_PATH: work.path('prefix') }, { source: project })
      await buildAndRun(work, 'nested 0')
    },
  },
  'exported-meson': {
    needs: ['fallback'],
    async run(work) {
      await work.run(['meson', 'install', '-C', pathIn('fallback', 'build')])
      const flags = await pkgConfig(work, pathIn('fallback', 'prefix/lib'), 'parent')
      await work.run([...commandOf('g++'), '-std=c++20', join(project, 'main.cpp'), ...flags])
      assert.equal(await work.run([work.path('a.out')]), describe('fallback 1'))
    },
  },
  'cmake-subproject': asSubproject('defined_here 1', (work, source) =>
    work.meson({ way: 'cmake-subproject' }, source),
  ),
  ...againstInstall('cmake'),
  ...againstInstall('meson'),

  'two-builds': {
    needs: ['cmake', 'meson'],
    async run(work) {
      await compile(work, 'cmake', 'two_builds.cpp', '-c', '-o', 'first.o')
      await compile(work, 'meson', 'two_builds.cpp', '-c', '-o', 'second.o', '-DIS_SECOND')
      // With whole archives, any symbol outside the namespace is defined twice.
      const libraries = ['cmake', 'meson'].map((system) => pathIn(system, 'prefix/lib/libvs-xml.a'))
      await work.run(['g++', 'first.o', 'second.o', '-Wl,--whole-archive', ...libraries, '-Wl,--no-whole-archive'])
      assert.equal(await work.run([work.path('a.out')]), describe(installed.cmake) + describe(installed.meson))
    },
  },

  misuse: {
    needs: ['cmake', 'meson'],
    async run(work) {
      const include = pathIn('cmake', 'prefix/include')
      const errorsOf = async (header, ...flags) => {
        writeFileSync(work.path('use.cpp'), `#include <vs-xml/${header}>\n`)
        const { output } = await work.attempt(['g++', '-fsyntax-only', `-I${include}`, ...flags, 'use.cpp'])
        return output.split('\n').filter((line) => / (error|warning): /.test(line))
      }
      const refuses = async (message, ...use) => {
        const errors = await errorsOf(...use)
        assert.equal(errors.length, 1, errors.join('\n'))
        assert.match(errors[0], message)
      }
      for (const header of readdirSync(join(include, 'vs-xml'))) {
        if (header !== 'detail' && header !== 'config.hpp') await refuses(/needs C\+\+20/, header, '-std=c++17')
      }
      for (const definition of ['NS=other', 'LAYOUT=1', 'NO_EXCEPT', 'NO_ASSERT=', 'USE_GTL=1']) {
        const message = new RegExp(`built with VS_XML_${definition.split('=')[0]}=`)
        await refuses(message, 'layout.hpp', '-std=c++20', `-DVS_XML_${definition}`)
      }
      assert.deepEqual(await errorsOf('layout.hpp', '-std=c++20', '-DVS_XML_NS=xml', '-DVS_XML_LAYOUT=0'), [])

      // The image is of layout 0, and holds a string that layout 1 cannot.
      writeFileSync(work.path('long.xml'), `<a>${'x'.repeat(2 ** 24)}</a>`)
      await work.run([pathIn('cmake', 'prefix/bin/vsxml'), 'encode', 'long.xml', 'long.image'])
      const refusal = await work.attempt([pathIn('meson', 'prefix/bin/vsxml'), 'decode', 'long.image'])
      assert.match(refusal.output, /above 16777215/)
    },
  },

  'headers-only': {
    needs: ['vsxml'],
    async run(work) {
      await compile(work, 'cmake', 'headers_only.cpp')
      assert.equal(await work.run([work.path('a.out'), pathIn('vsxml', 'cmake.image')]), 'é & \n')
    },
  },
}
