/** For an option of the original library that we cannot honour. */
export function unsupported(option: string, reason: string): TypeError {
  return new TypeError(`vs-xml does not support the option ${option}: ${reason}`)
}

export const NO_HTML = 'it reads and writes XML, not HTML'
