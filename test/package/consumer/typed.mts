// Compiled as it is and as a copy named typed.cts, and never run.
import { type Element, parse, records, x } from 'vs-xml'
import { includeDir } from 'vs-xml/cpp'

const document = parse('<a id="1"/>')
export const root: Element = document.root
export const id: number = root.extract(x.object({ id: x.int('@id') })).id
export const bytes: Uint8Array = document.toBuffer()
export const stream: AsyncIterable<Element> = records('<a/>', 'a')
export const folder: string = includeDir
// @ts-expect-error a number is no input
parse(1)
