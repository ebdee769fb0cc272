const smoke = require('./smoke.cjs')

test('the smoke test passes in the sandbox', async () => {
  expect((await smoke()).failures).toEqual({})
}, 60_000)

test('the package loads a second time', () => {
  jest.resetModules()
  expect(require('vs-xml').parse(new TextEncoder().encode('<a>b</a>')).text).toBe('b')
})
