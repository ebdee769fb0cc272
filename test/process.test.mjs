// The library is a guest: it leaves the process as it found it, and works in one that others have changed.

import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { entry, isWasm, root, runScript, temporaryFolder, vsXml } from './support/index.mjs'

const folder = temporaryFolder()
const onLinux = test.skipIf(process.platform !== 'linux')
const node = (script, flags = [], options = {}) =>
  execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8', stdio: 'pipe', ...options }).trim()

/** Uses most of the API, and gives what it read. It runs in another process, as source text. */
function useEverything({ parse, x, fromObject, ArchiveBuilder, DocumentBuilder, load }) {
  const attempt = (work) => {
    try {
      return work()
    } catch (error) {
      return `${error.name} ${Object.hasOwn(error, 'code') ? error.code : ''}`
    }
  }
  const document = parse('<r xmlns="u" n="1.5e1"><toString> 007 </toString><b>語</b></r>', {})
  const shape = x.object({ toString: x.bigint('*:r/*:toString').map(String), n: x.number('*:r/@n') })
  return [
    document.extract(shape, {}),
    document.toObject({ arrays: ['//r/b'] }),
    attempt(() => document.extract(x.string('r/b[. != "a"]'))),
    fromObject({ a: { b: 'é' } }, {}).toString({ indent: '\t' }),
    new ArchiveBuilder({}).add('a', '<a><!--c--></a>').close().get('a').toString({}),
    load(new DocumentBuilder({}).append(document).close().toImage({}), {}).text,
    parse(Buffer.from('<a>\x8c\x63</a>', 'latin1'), { encoding: 'cp949', limits: {} }).text,
    parse('<a>long</a>', { entities: {} }).text,
    attempt(() => parse('<a>&</a>', {})),
    attempt(() => parse('<a>\ud800</a>')),
    attempt(() => parse('<a/>', { comments: "it's\n" })),
  ]
}
const usual = JSON.stringify(useEverything(vsXml))
const use = `console.log(JSON.stringify((${useEverything})(require(${JSON.stringify(entry)}))))`

describe('global state', () => {
  test('the last match of RegExp stays', () => {
    // Node's own `require` matches paths, so the files that load on first use are loaded first.
    const script = `const use = ${useEverything}; use(vsXml); /(m)ine/.test('mine'); use(vsXml); console.log(RegExp.input, RegExp.$1)`
    expect(runScript(script)).toBe('mine m')
  })

  test.each([
    "Object.assign(Object.prototype, { extra() {}, lenient: true, comments: false, maxBytes: 1, symbols: 'no', textKey: 5, xmlCode: 'IO' })",
    'for (const type of [Error, TypeError, Object, Array, Function]) Object.freeze(type.prototype)',
  ])('results are the same after %s', (change) =>
    expect(node(`require('node:fs'), console.log; ${change}; ${use}`)).toBe(usual),
  )

  test('results are the same with frozen intrinsics', () => expect(node(use, ['--frozen-intrinsics'])).toBe(usual))

  test('the drop-ins change nothing, and load only when they are asked for', () => {
    const script = `const dropIns = () => Object.keys(require.cache).filter((path) => path.includes('drop-in')).length
      require(${JSON.stringify(entry)})
      const before = dropIns()
      Object.assign(Object.prototype, { rawStrings: true, preserveOrder: true, extra: 'x' })
      for (const type of [Error, Object]) Object.freeze(type.prototype)
      const { XMLParser, XMLBuilder } = require(${JSON.stringify(join(root, 'dist/fast-xml-parser.js'))})
      const { parseString, Builder } = require(${JSON.stringify(join(root, 'dist/xml2js.js'))})
      const xml = '<a><isPrototypeOf>1.5</isPrototypeOf>&lt;</a>'
      let value
      ;/(m)ine/.test('mine')
      parseString(xml, { normalize: true }, (error, result) => { value = result })
      const written = [new XMLBuilder().build(new XMLParser().parse(xml)), new Builder({ headless: true, renderOpts: {} }).buildObject(value)]
      console.log([RegExp.$1, before, dropIns(), ...written].join(' '))`
    expect(node(script)).toBe(
      'm 0 1 <a><isPrototypeOf>1.5</isPrototypeOf>&lt;</a> <a>&lt;<isPrototypeOf>1.5</isPrototypeOf></a>',
    )
  })

  test('options that the caller inherits on purpose count', () => {
    expect(vsXml.parse('<a>&</a>', Object.create({ lenient: true })).text).toBe('&')
    expect(() => vsXml.parse('<a/>', Object.create({ lenint: true }))).toThrow(/Unknown option 'lenint'/)
  })

  test('parseAsync settles while timers are mocked', () => {
    const script = `require('node:test').mock.timers.enable()
      require(${JSON.stringify(entry)}).parseAsync('<a>' + 'x'.repeat(3e6) + '</a>').then(({ text }) => console.log(text.length))`
    expect(node(script)).toBe('3000000')
  })
})

describe('memory', () => {
  const megabytes = 'Math.round(process.memoryUsage.rss() / 2 ** 20)'

  onLinux('importing does not make the allocator keep what the process frees', () => {
    const script = `let buffers = Array.from({ length: 50 }, () => Buffer.alloc(8 << 20, 1))
      buffers = buffers.at(-1)
      gc(), setTimeout(() => (gc(), setTimeout(() => console.log(${megabytes}), 100)), 100)`
    expect(Number(runScript(script, { flags: ['--expose-gc'] }))).toBeLessThan(200)
  })

  onLinux('the shared heap gets no advice to use huge pages', () => {
    const script = `const advised = () => require('fs').readFileSync('/proc/self/smaps', 'utf8').match(/VmFlags.* hg/g)?.length ?? 0
      const before = advised()
      const input = Buffer.from('<r>' + '<a>text</a>'.repeat(5e5) + '</r>')
      const kept = ['owned', 'compress-all'].map((symbols) => vsXml.parse(input, { symbols })).map((one) => [one, one.toImage(), one.toBuffer()])
      console.log(advised() - before, kept.length)`
    expect(runScript(script)).toBe('0 2')
  })

  test('lone surrogates by the million are an error, with a small heap', () => {
    const script = `for (const maxBytes of [undefined, 10])
      try { vsXml.parse('<a>' + '\\ud800'.repeat(3e6), { limits: { maxBytes } }) } catch (error) { console.log(error.code) }`
    expect(runScript(script, { flags: ['--max-old-space-size=64'] })).toBe('INVALID_CHARACTER\nLIMIT_BYTES')
  })

  onLinux.each([
    [1, 0],
    [30_000, 1000],
  ])('images of %i elements that are opened and never closed leave at most %i mappings', async (size, most) => {
    const path = join(folder, 'abandoned.vsx')
    await vsXml.parse(`<r>${'<a/>'.repeat(size)}</r>`).save(path)
    const script = `for (let count = 0; count < 5000; count++) vsXml.open(${JSON.stringify(path)}, { verify: false }).root.name
      console.log(require('fs').readFileSync('/proc/self/maps', 'utf8').split('abandoned.vsx').length - 1)`
    expect(Number(runScript(script))).toBeLessThanOrEqual(most)
  })

  test.each([
    ['builders', "new vsXml.DocumentBuilder().begin('r').text(text).end()"],
    ['archive builders', "new vsXml.ArchiveBuilder().add('a', document)"],
    ['streams', "await vsXml.records([bytes], 'a').next()"],
  ])('a thousand abandoned %s of 800 KB each do not pile up', (_, abandon) => {
    // JavaScript learns of a collection only from the event loop.
    const turn = isWasm ? 'await new Promise(setImmediate)' : ''
    const script = `const text = 'x'.repeat(8e5), bytes = Buffer.from('<r><a>' + text + '</a></r>'), document = vsXml.parse(bytes)
      ;(async () => { for (let count = 0; count < 1000; count++) { ${abandon}; ${turn} }; console.log(${megabytes}) })()`
    expect(Number(runScript(script))).toBeLessThan(400)
  })
})

describe('an installed package', () => {
  const app = join(folder, 'app')
  const installed = join(app, 'node_modules', 'vs-xml')
  const tag = process.platform === 'linux' ? '.glibc' : ''
  const binary = join(installed, 'prebuilds', `${process.platform}-${process.arch}`, `vs-xml${tag}.node`)
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(installed, name), { recursive: true })
  cpSync(join(root, 'build', 'Release', 'vs_xml.node'), binary)
  writeFileSync(binary.replace('.glibc', '').replace(/\.node$/, '.musl.node'), 'for another C library')
  const env = { PATH: process.env.PATH, VS_XML_ENGINE: isWasm ? 'wasm' : 'addon' }
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission'

  test.each([{ npm_config_arch: 'ia32', npm_config_platform: 'aix' }, { LIBC: 'gnu' }, { LIBC: 'musl' }])(
    'loads with %j',
    (more) =>
      expect(
        node("console.log(require('vs-xml').parse('<a>b</a>').text)", [], { cwd: app, env: { ...env, ...more } }),
      ).toBe('b'),
  )

  test("under the permission model it loads from the app's folder alone, and reaches no other file", async () => {
    const outside = join(folder, 'outside.vsx')
    await vsXml.parse(`<secret>${'x'.repeat(1e6)}</secret>`).save(outside)
    const before = readFileSync(outside)
    mkdirSync(join(app, 'out'))
    const script = `const { parse, open } = require('vs-xml')
      const causeOf = (work) => Promise.resolve().then(work).then(() => 'done', (error) => error.cause?.code ?? error.stack)
      const outside = ${JSON.stringify(outside)}, inside = ${JSON.stringify(join(app, 'out', 'a.vsx'))}
      ;(async () => {
        for (const work of [() => open(outside), ...[outside, inside, inside].map((path) => () => parse('<a/>').save(path))])
          console.log(await causeOf(work))
        console.log(open(inside).root.name)
      })()`
    const flags = [
      permission,
      '--allow-addons',
      `--allow-fs-read=${app}/*`,
      `--allow-fs-write=${join(app, 'out')}/*`,
    ]
    expect(node(script, flags, { cwd: app, env })).toBe('ERR_ACCESS_DENIED\nERR_ACCESS_DENIED\ndone\ndone\na')
    expect(readFileSync(outside).equals(before)).toBe(true)
  })
})
