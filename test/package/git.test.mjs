import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { Project, repository, working } from './project.mjs'

test('installing from a git URL builds the package', () => {
  expect(new Project().install(`git+${pathToFileURL(repository)}`).use()).toMatchObject(working)
})
