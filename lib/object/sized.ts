type Maker = new () => object

/**
 * V8 gives `{}` room for four properties, but fits the objects of a constructor to what its first few came to
 * hold. These constructors make ordinary objects, each of one size.
 */
const makers: Maker[] = Array.from({ length: 11 }, () => {
  // biome-ignore lint/complexity/useArrowFunction: it is called with new
  const maker = function () {}
  maker.prototype = Object.prototype
  return maker as unknown as Maker
})

/** An empty object that is about to get this many properties. */
export function objectFor(size: number): object {
  return new (makers[Math.min(size, 10)] as Maker)()
}
