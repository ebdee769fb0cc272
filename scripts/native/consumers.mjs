// Each way in which another project can use the library.
import assert from 'node:assert/strict'
import { cpSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { commandOf, pathIn, root } from './workspace.mjs'

const project = join(root, 'native/tests/consumers')
const installed = { cmake: 'xml 0', meson: 'compact 1' }
const describe = (configuration) => `${configuration} <a><b>t</b></a>\n`

async function buildAndRun(work, configuration) {
  await work.ninja()
  assert.equal(await work.run([work.path('build/consumer')]), describe(configuration))
}

/** A copy of the consumer with the library inside it. */
function withSubproject(work) {
  const source = work.path('source')
  cpSync(project, source, { recursive: true })
  for (const name of ['CMakeLists.txt', 'meson.build', 'meson.options', 'meson_options.txt', 'native']) {
    cpSync(join(root, name), join(source, 'subprojects/vs-xml', name), { recursive: true, dereference: true })
  }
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

  'headers-only': {
    needs: ['vsxml'],
    async run(work) {
      await compile(work, 'cmake', 'headers_only.cpp')
      assert.equal(await work.run([work.path('a.out'), pathIn('vsxml', 'cmake.image')]), 'é & \n')
    },
  },
}
