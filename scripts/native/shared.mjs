// A shared library from each system. It is installed in a folder outside the prefix and built with gtl in a
// folder of its own, so the package files work only if they record both.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildAndRun, pkgConfig, project } from './consumers.mjs'
import { runExamples } from './manual.mjs'
import { pathIn, root } from './workspace.mjs'

const env = { CPATH: join(project, 'stand-in') }

/** The names of the functions that the headers mark for export. */
function markedFunctions() {
  const folder = join(root, 'native/include/vs-xml')
  const headers = readdirSync(folder).filter((name) => name.endsWith('.hpp'))
  const text = headers.map((name) => readFileSync(join(folder, name), 'utf8')).join('')
  return new Set([...text.matchAll(/VS_XML_API[^(]*?(~?\w+)\(/g)].map(([, name]) => name))
}

async function checkExports(work, library) {
  assert.match(await work.run(['readelf', '-d', library]), /soname: \[libvs-xml\.so\.\d+\.\d+\]/)
  const symbols = await work.run(['nm', '--dynamic', '--demangle', '--defined-only', '--just-symbols', library])
  const names = symbols
    .trim()
    .split('\n')
    .map((symbol) => /^xml::(?:\w+::)*(~?\w+)[([]/.exec(symbol)?.[1] ?? symbol)
  assert.deepEqual(new Set(names), markedFunctions())
}

function sharedSteps(system, configure) {
  const name = `shared-${system}`
  const libdir = pathIn(name, 'elsewhere/lib')
  return {
    [name]: {
      async run(work) {
        await configure(work, libdir)
        await work.run(['ninja', '-C', 'build', 'install'], { env })
        await checkExports(work, join(libdir, 'libvs-xml.so'))
        assert.match(await work.run([work.path('prefix/bin/vsxml'), '--help']), /^Usage/)
        await runExamples(work, 'clang++-19', [
          ...(await pkgConfig(work, libdir, 'vs-xml')),
          `-Wl,-rpath,${libdir}`,
        ])
      },
    },
    [`find-package-${name}`]: {
      needs: [name],
      async run(work) {
        await work.cmake({ CMAKE_PREFIX_PATH: join(libdir, '..') }, { source: project })
        await buildAndRun(work, 'xml 0')
        assert.match(await work.run(['readelf', '-d', 'build/consumer']), /NEEDED.*libvs-xml\.so/)
      },
    },
  }
}

export const shared = {
  ...sharedSteps('cmake', (work, libdir) =>
    work.cmake({ BUILD_SHARED_LIBS: true, VS_XML_USE_GTL: true, CMAKE_INSTALL_LIBDIR: libdir }, { env }),
  ),
  ...sharedSteps('meson', (work, libdir) =>
    work.meson({ default_library: 'shared', use_gtl: true, libdir }, { env }),
  ),
}
