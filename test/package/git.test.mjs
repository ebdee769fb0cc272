import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { env } from './environment.mjs'
import { Project, repository, working } from './project.mjs'

test('installing from a git URL builds the package, also with no toolchain for WebAssembly', () => {
  const project = new Project()
  env.WASI_SDK_PATH = project.path('absent')
  expect(project.install(`git+${pathToFileURL(repository)}`).use()).toMatchObject(working)
})

test('publishing refuses without the binaries of every target', () => {
  const { status, stderr } = new Project().attempt('npm', 'publish', '--dry-run', repository)
  expect(status).not.toBe(0)
  expect(stderr).toMatch(/may not be published: prebuilds\/ lacks linux-x64-glibc, win32-x64/)
})
