export const processors = {
  normalize: (name: string): string => name.toLowerCase(),

  firstCharLowerCase: (name: string): string => name.charAt(0).toLowerCase() + name.slice(1),

  /** Declarations such as `xmlns:p` stay whole. */
  stripPrefix: (name: string): string => (name.startsWith('xmlns') ? name : name.slice(name.lastIndexOf(':') + 1)),

  parseNumbers(text: string): number | string {
    const number = Number(text)
    if (Number.isNaN(number)) return text
    return Number.isInteger(number) ? Number.parseInt(text, 10) : Number.parseFloat(text)
  },

  /** It may follow `parseNumbers`, and so be given a number. */
  parseBooleans(text: string): boolean | string {
    const word = typeof text === 'string' && text.length <= 5 ? text.toLowerCase() : ''
    return word === 'true' || (word !== 'false' && text)
  },
}
