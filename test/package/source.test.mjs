import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Project, tarball, working } from './project.mjs'

test('without a matching binary, loading says where it looked and gives a command that builds one', () => {
  const project = new Project().install('--ignore-scripts', tarball)
  const installed = project.path('node_modules', 'vs-xml')
  const prebuild = join(installed, 'prebuilds', `${process.platform}-${process.arch}`)
  renameSync(prebuild, join(installed, 'prebuilds', 'aix-ppc64'))

  const { status, stderr } = project.attempt('node', 'job.mjs')
  expect(status).toBe(1)
  expect(stderr).toContain(`It looked in ${join(installed, 'build', 'Release')} and ${prebuild}.`)
  expect(stderr).toContain('Prebuilt binaries here: aix-ppc64/vs-xml.node.')

  project.run('sh', '-c', stderr.match(/run:\n {2}(node .*)/)[1])
  expect(project.use()).toMatchObject(working)
})
