const smoke = require('./smoke.cjs')

test('the smoke test passes in the sandbox', async () => {
  expect((await smoke()).failures).toEqual({})
}, 60_000)

test('toEqual tells documents apart', () => {
  const { parse } = require('vs-xml')
  expect(parse('<a>1</a>').root).not.toEqual(parse('<a>2</a>').root)
})

test('the package loads a second time', () => {
  jest.resetModules()
  expect(require('vs-xml').parse(new TextEncoder().encode('<a>b</a>')).text).toBe('b')
})
