// Real documents, unpacked from Debian packages into an ignored folder.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import { listing, rss, soap } from './messages.mjs'

const folder = fileURLToPath(new URL('../corpus', import.meta.url))

const sources = {
  'libgtk-3-dev': 'usr/share/gir-1.0/Gtk-3.0.gir',
  'khronos-api': 'usr/share/khronos-api/gl.xml',
  'shared-mime-info': 'usr/share/mime/packages/freedesktop.org.xml',
  'kanjidic-xml': 'usr/share/edict/kanjidic2.xml.gz',
  'ssg-debian': 'usr/share/xml/scap/ssg/content/ssg-debian11-ds.xml',
  'osinfo-db': 'usr/share/osinfo/os/alpinelinux.org/alpinelinux-3.16.xml',
}

function unpack(debianPackage, member) {
  const cwd = mkdtempSync(join(tmpdir(), 'vs-xml-corpus-'))
  try {
    execFileSync('apt-get', ['download', '-qq', debianPackage], { cwd })
    execFileSync('dpkg-deb', ['-x', readdirSync(cwd)[0], '.'], { cwd })
    const bytes = readFileSync(join(cwd, member))
    return member.endsWith('.gz') ? gunzipSync(bytes) : bytes
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

/** A document that the C++ benchmark can read too. */
export function store(name, text) {
  mkdirSync(folder, { recursive: true })
  const path = join(folder, name.replace(/[^\w.-]+/g, '-'))
  writeFileSync(path, text)
  return { name, path, bytes: Buffer.from(text) }
}

export function realFiles() {
  return Object.entries(sources).map(([debianPackage, member]) => {
    const name = basename(member, '.gz')
    const path = join(folder, name)
    return existsSync(path)
      ? { name, path, bytes: readFileSync(path) }
      : store(name, unpack(debianPackage, member))
  })
}

export const realFile = (prefix) => realFiles().find((file) => file.name.startsWith(prefix))

export function generatedFiles() {
  return [
    store('SOAP 1 KB (generated)', soap(1000)),
    store('SOAP 10 KB (generated)', soap(10_000)),
    store('RSS 50 KB (generated)', rss(50_000)),
    store('S3 listing 100 KB (generated)', listing(100_000)),
  ]
}
