import { mkdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Project, tarball, working } from './project.mjs'

test('without a matching binary it runs as WebAssembly, and its warning gives a command that builds one', () => {
  const project = new Project().install('--ignore-scripts', tarball)
  const installed = project.path('node_modules', 'vs-xml')
  const target = `${process.platform}-${process.arch}`
  mkdirSync(join(installed, 'prebuilds', 'aix-ppc64'), { recursive: true })
  renameSync(join(installed, 'dist', `${target}.node`), join(installed, 'prebuilds', 'aix-ppc64', 'vs-xml.node'))

  expect(project.use()).toMatchObject({ ...working, required: { ok: true, engine: 'wasm' } })
  const { stderr } = project.attempt('node', 'job.mjs')
  expect(stderr).toContain(
    `It looked in ${join(installed, 'build', 'Release')} and ${join(installed, 'prebuilds', target)}.`,
  )
  expect(stderr).toContain('Prebuilt binaries here: aix-ppc64/vs-xml.node.')

  project.run('sh', '-c', stderr.match(/run:\n {2}(node .*)/)[1])
  expect(project.use()).toMatchObject(working)
})
