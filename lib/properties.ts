// Making properties whatever the process has done to its prototypes. An assignment would call an inherited setter,
// such as that of `__proto__`, and fails where an inherited property is frozen.

/** @internal */
export function defineOwn(object: object, key: string, value: unknown): void {
  const descriptor = { __proto__: null, value, writable: true, enumerable: true, configurable: true }
  Object.defineProperty(object, key, descriptor)
}

/** @internal An assignment where that is safe, since it is quicker. */
export function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (isInherited(key)) defineOwn(object, key, value)
  else object[key] = value
}

/** @internal Whether a plain object needs `defineOwn` for this key. */
export function isInherited(key: string): boolean {
  return key in Object.prototype
}
