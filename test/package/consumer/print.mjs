import { report } from './anywhere.mjs'

console.log(JSON.stringify(await report()))
