// Makes, from the files of the checkout, a git repository and a tarball whose one prebuilt binary is the built addon.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('../..', import.meta.url))
const output = (cwd, command, ...values) => execFileSync(command, values, { cwd, encoding: 'utf8' })

export default function pack({ provide }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vs-xml-package-')))
  const repository = join(folder, 'repository')
  for (const file of output(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  )) {
    if (file !== '' && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file))
  }
  const settings = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  output(repository, 'git', 'init', '--quiet')
  output(repository, 'git', 'add', '.')
  output(repository, 'git', ...settings, 'commit', '--quiet', '--message', 'Snapshot')

  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'))
  const binary = join(repository, 'prebuilds', `${process.platform}-${process.arch}`, 'vs-xml.node')
  cpSync(join(root, 'build', 'Release', 'vs_xml.node'), binary)
  const tarball = join(repository, output(repository, 'npm', 'pack', '--loglevel=error').trim().split('\n').at(-1))
  provide('package', { folder, repository, tarball })
  return () => rmSync(folder, { recursive: true, force: true })
}
