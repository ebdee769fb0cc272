export { type Borrowed, borrow, includeDir } from './cpp.js'
