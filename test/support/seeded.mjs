/** Seeded choices (mulberry32). */
export function seeded(seed) {
  let state = seed
  const below = (limit) => {
    state = (state + 0x6d2b79f5) | 0
    let bits = Math.imul(state ^ (state >>> 15), 1 | state)
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits
    return ((bits ^ (bits >>> 14)) >>> 0) % limit
  }
  return { below, pick: (items) => items[below(items.length)] }
}
