// The decoders of the WHATWG Encoding Standard, bundled as a file of their own that is loaded on first use.
// Node's own TextDecoder has other tables, and gives wrong characters for Korean and Big5 without an error.
export { TextDecoder } from '@exodus/bytes/encoding.js'
