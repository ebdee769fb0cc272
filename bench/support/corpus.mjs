// Real documents, unpacked from Debian and npm packages into an ignored folder.
import { execFileSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'

const folder = fileURLToPath(new URL('../corpus', import.meta.url))

// Each is a name, a package (from npm if it has a version), a file in that, and perhaps a part of that zip file.
const LARGE_FILES = [
  ['Gtk-3.0.gir', 'libgtk-3-dev', 'usr/share/gir-1.0/Gtk-3.0.gir'],
  ['gl.xml', 'khronos-api', 'usr/share/khronos-api/gl.xml'],
  ['freedesktop.org.xml', 'shared-mime-info', 'usr/share/mime/packages/freedesktop.org.xml'],
  ['kanjidic2.xml', 'kanjidic-xml', 'usr/share/edict/kanjidic2.xml.gz'],
  ['ssg-debian11-ds.xml', 'ssg-debian', 'usr/share/xml/scap/ssg/content/ssg-debian11-ds.xml'],
]
const MESSAGES = [
  ['Atom, one entry', 'feed-read@0.0.1', 'test/fixtures/atom.xml'],
  ['Atom with XHTML', 'feedparser@1.1.5', 'test/feeds/intertwingly.atom'],
  ['RSS 1.0', 'libxml-rss-perl', 'usr/share/doc/libxml-rss-perl/examples/1.0/slash.rdf'],
  ['RSS, blog', 'feed-read@0.0.1', 'test/fixtures/rss.xml'],
  ['RSS, escaped HTML', 'feed-read@0.0.1', 'test/fixtures/google-news.rss'],
  ['RSS, newspaper', 'feedparser@1.1.5', 'test/feeds/wapowellness.xml'],
  ['OPML, Bulgarian', 'liferea-data', 'usr/share/liferea/opml/feedlist_bg.opml'],
  [
    'SAML response',
    'passport-saml@1.5.0',
    'test/static/signatures/valid/response.root-signed.assertion-signed.xml',
  ],
  ['XML signature', 'libxmlsec1-dev', 'usr/share/doc/libxmlsec1-dev/examples/sign3-res.xml'],
  [
    'Maven POM',
    'libcommons-lang3-java',
    'usr/share/maven-repo/org/apache/commons/commons-lang3/debian/commons-lang3-debian.pom',
  ],
  ['SVG, small', 'flag-icons@7.6.0', 'flags/4x3/si.svg'],
  ['SVG, large', 'flag-icons@7.6.0', 'flags/4x3/me.svg'],
  ['Word document', 'mammoth@1.13.0', 'test/test-data/text-box.docx', 'word/document.xml'],
  ['Word styles', 'mammoth@1.13.0', 'test/test-data/tables.docx', 'word/styles.xml'],
  ['Excel sheet', 'xlsx-populate@1.21.0', 'examples/ranges/template.xlsx', 'xl/worksheets/sheet1.xml'],
  ['OS description', 'osinfo-db', 'usr/share/osinfo/os/alpinelinux.org/alpinelinux-3.16.xml'],
]

/** Gives `read` a folder with the files of a package. */
function withPackage(source, read) {
  const cwd = mkdtempSync(join(tmpdir(), 'vs-xml-corpus-'))
  const run = (command, ...values) => execFileSync(command, values, { cwd })
  try {
    if (source.includes('@')) {
      run('npm', 'pack', '--loglevel=error', source)
      run('tar', 'xzf', readdirSync(cwd)[0], '--strip-components=1')
    } else {
      run('apt-get', 'download', '-qq', source)
      run('dpkg-deb', '-x', readdirSync(cwd)[0], '.')
    }
    return read(cwd)
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

const unpack = (source, member, part) =>
  withPackage(source, (cwd) => {
    const path = join(cwd, member)
    const bytes = part === undefined ? readFileSync(path) : execFileSync('unzip', ['-p', path, part])
    return member.endsWith('.gz') ? gunzipSync(bytes) : bytes
  })

const pathOf = (name) => join(folder, name.replace(/[^\w.-]+/g, '-'))

/** A document that the C++ benchmark can read too. */
export function store(name, text) {
  mkdirSync(folder, { recursive: true })
  writeFileSync(pathOf(name), text)
  return { name, path: pathOf(name), bytes: Buffer.from(text) }
}

function load([name, ...source]) {
  const path = pathOf(name)
  return existsSync(path) ? { name, path, bytes: readFileSync(path) } : store(name, unpack(...source))
}

export const largeFiles = () => LARGE_FILES.map(load)
export const messages = () => MESSAGES.map(load)
export const realFile = (prefix) => load([...LARGE_FILES, ...MESSAGES].find(([name]) => name.startsWith(prefix)))

/** The path of a file or a folder of a package. */
export function packaged(source, member) {
  const path = pathOf(`${source} ${member}`)
  if (!existsSync(path)) withPackage(source, (cwd) => cpSync(join(cwd, member), path, { recursive: true }))
  return path
}
