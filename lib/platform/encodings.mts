// The decoders of the WHATWG Encoding Standard. Under Node they are a file that is loaded on first use.
// Node's own TextDecoder has other tables, and gives wrong characters for Korean and Big5 without an error.
export { TextDecoder } from '@exodus/bytes/encoding.js'
