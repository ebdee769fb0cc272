import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { entry, errorOf, outline, runWithAddon, temporaryFolder, vsXml } from './support/index.mjs'

const { parse, load, open, ArchiveBuilder, loadArchive, openArchive } = vsXml
const folder = temporaryFolder()
const xml = '<?xml version="1.0"?><!DOCTYPE r SYSTEM "s"><r xmlns:p="u" p:k="é">t&x;<b/><!--c--></r>'
/** Its image is large enough to be mapped. */
const large = xml.replace('<b/>', '<b/>'.repeat(20_000))
const onPosix = test.skipIf(process.platform === 'win32')

describe('an image', () => {
  test('holds the whole document, and is the same every time', () => {
    for (const input of [xml, `<r>${'<b k="v">text</b>'.repeat(20_000)}</r>`]) {
      const document = parse(input)
      const loaded = load(document.toImage())
      expect([loaded.toString(), loaded.warnings]).toEqual([document.toString(), document.warnings])
      expect(Buffer.compare(parse(input).toImage(), loaded.toImage())).toBe(0)
    }
  })

  test('is read in place, or copied if it is not aligned', () => {
    const image = parse('<a>text</a>').toImage()
    const shifted = load(Buffer.concat([Buffer.of(0), image]).subarray(1))
    const loaded = load(image.buffer)
    image.write('n', image.indexOf('text'))
    expect([loaded.text, shifted.text]).toEqual(['next', 'text'])
  })

  test('is refused when cut at any length or damaged in any byte', () => {
    const image = parse(xml).toImage()
    for (let at = 0; at < image.length; at++) {
      expect(errorOf(() => load(image.subarray(0, at), { verify: at % 2 === 0 })).code).toBe('IMAGE_TRUNCATED')
      const damaged = Uint8Array.from(image)
      damaged[at] ^= 1 << (at % 8)
      expect(errorOf(() => load(damaged)).code).toMatch(/IMAGE/)
    }
  })

  test.each([
    ['IMAGE_VERSION', (image) => image.writeUInt16LE(2, 8)],
    ['IMAGE_BYTE_ORDER', (image) => image.subarray(8, 12).swap16()],
    ['IMAGE_LAYOUT', (image) => image.writeUInt8(1 - image[12], 12)],
    ['IMAGE_DAMAGED', (image) => image.writeUInt8(9, 130)],
    ['NOT_IMAGE', (image) => image.write('<a/>')],
  ])('says why: %s', (code, change) => {
    const image = parse(xml).toImage()
    change(image)
    expect(errorOf(() => load(image)).code).toBe(code)
  })

  test('with extern symbols takes them back, and no others', () => {
    const input = Buffer.from('<a k="v">some text</a>')
    const image = parse(input, { symbols: 'extern' }).toImage()
    expect(image.includes('some text')).toBe(false)
    expect(load(image, { symbols: input }).toString()).toBe(input.toString())
    for (const symbols of [undefined, '<a k="v">same size</a>', '<a/>'])
      expect(errorOf(() => load(image, { symbols })).code).toBe('IMAGE_SYMBOLS')
  })
})

describe('a file', () => {
  test.each([
    ['read', xml],
    ['mapped', large],
  ])('is saved, %s and closed', async (_, xml) => {
    const path = join(folder, 'é.vsx')
    await parse(xml).save(pathToFileURL(path))
    const document = open(path)
    const { root } = document
    const cursor = root.cursor()
    await parse('<replaced/>').save(path)
    expect(outline(document)).toEqual(outline(parse(xml)))
    document[Symbol.dispose]()
    document.close()
    for (const use of [
      () => root.name,
      () => root.text,
      () => cursor.gotoNext(),
      () => root.toString(),
      () => document.toImage(),
    ]) {
      expect(errorOf(use).code).toBe('DETACHED')
    }
    expect(open(path, { verify: false }).root.name).toBe('replaced')
  })

  test('that cannot be used says why', async () => {
    writeFileSync(join(folder, 'empty'), '')
    expect(errorOf(() => open(join(folder, 'empty'))).code).toBe('IMAGE_TRUNCATED')
    expect(errorOf(() => open(join(folder, 'absent')))).toMatchObject({
      code: 'IO',
      message: expect.stringContaining('absent'),
    })
    await expect(parse(xml).save(join(folder, 'absent', 'a'))).rejects.toMatchObject({ code: 'IO' })
  })

  onPosix('keeps its permissions, and a link to it stays a link', async () => {
    const [path, link] = [join(folder, 'private'), join(folder, 'link')]
    writeFileSync(path, '')
    chmodSync(path, 0o640)
    symlinkSync(path, link)
    await parse(xml).save(link)
    expect([statSync(path).mode & 0o777, open(path).root.name]).toEqual([0o640, 'r'])
  })

  onPosix('stays whole when a write fails', async () => {
    const place = join(folder, 'full')
    mkdirSync(place)
    const path = join(place, 'a.vsx')
    await parse(xml).save(path)
    const script = `require(process.env.ENTRY).parse('<a>' + 'x'.repeat(1e6) + '</a>').save(process.env.FILE).catch((error) => console.log(error.code))`
    const child = spawn('sh', ['-c', 'ulimit -f 64; exec "$0" -e "$1"', process.execPath, script], {
      env: { ...process.env, ENTRY: entry, FILE: path },
    })
    expect((await child.stdout.toArray()).join('')).toBe('IO\n')
    expect([readdirSync(place), open(path).root.name]).toEqual([['a.vsx'], 'r'])
  })

  test('opens after the process that saves it is killed', async () => {
    const path = join(folder, 'killed.vsx')
    const script = `const document = require(process.env.ENTRY).parse('<r>' + '<b>x</b>'.repeat(2e5) + '</r>')
      ;(async () => { for (;;) { await document.save(process.env.FILE); console.log('saved') } })()`
    for (const delay of [1, 4, 9, 17]) {
      const child = spawn(process.execPath, ['-e', script], { env: { ...process.env, ENTRY: entry, FILE: path } })
      await once(child.stdout, 'data')
      await setTimeout(delay)
      child.kill('SIGKILL')
      await once(child, 'exit')
      expect(load(readFileSync(path)).text).toHaveLength(2e5)
    }
  })

  test('is read where the runtime forbids external buffers', async () => {
    const path = join(folder, 'read.vsx')
    await parse(large).save(path)
    const script = `const document = vsXml.open(${JSON.stringify(path)})
      console.log(document.root.name)
      document.close()
      try { document.root } catch (error) { console.log(error.code) }`
    expect(runWithAddon('(addon) => { addon.map = () => undefined }', script)).toBe('r\nDETACHED')
  })
})

describe('an archive', () => {
  const names = ['b', '', '😀', '\uffee', 'a/é']
  const build = (options) =>
    names.reduce(
      (builder, name, index) => builder.add(name, index % 2 ? parse(xml) : `<d n="${index}">shared text</d>`),
      new ArchiveBuilder(options),
    )

  test('finds its documents by name, in memory and from a file', async () => {
    const archive = build().close()
    await archive.save(join(folder, 'all.vsa'))
    for (const copy of [
      archive,
      loadArchive(archive.toImage({ shared: true })),
      openArchive(join(folder, 'all.vsa')),
    ]) {
      expect(copy.names()).toEqual(names)
      expect(names.map((name) => copy.get(name).root.attr('n'))).toEqual(['0', undefined, '2', undefined, '4'])
      expect([copy.get('').toString(), copy.get('').warnings, copy.get('c')]).toEqual([
        parse(xml).toString(),
        parse(xml).warnings,
        undefined,
      ])
    }
  })

  test('shares its symbols', () => {
    expect(
      build({ symbols: 'compress-all' }).close().toImage().toString('latin1').split('shared text'),
    ).toHaveLength(2)
  })

  test('loses nothing to a document that is refused', () => {
    const builder = build()
    expect(errorOf(() => builder.add('b', '<again/>')).code).toBe('DUPLICATE_DOCUMENT')
    expect(errorOf(() => builder.add('c', '<broken>')).code).toBe('UNEXPECTED_END')
    expect(builder.add('c', '<c/>').close().names()).toEqual([...names, 'c'])
  })

  test('is not a document, but each of its documents is', () => {
    const archive = build().close()
    expect(errorOf(() => load(archive.toImage())).code).toBe('IMAGE_CONTENT')
    expect(errorOf(() => loadArchive(parse(xml).toImage())).code).toBe('IMAGE_CONTENT')
    expect(load(archive.get('').toImage()).toString()).toBe(parse(xml).toString())
  })
})
