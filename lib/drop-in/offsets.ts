import { unshield } from './shield.js'

/** Turns offsets in a string's UTF-8 into its indices. It goes on from the last, so ascending ones take one pass. */
export class Offsets {
  private offset = 0
  private index = 0
  private unshieldedIndex = 0

  constructor(
    private readonly text: string,
    private readonly isShielded = false,
  ) {}

  private sizeAt(index: number): number {
    const unit = this.text.charCodeAt(index)
    // Each half of a surrogate pair counts for two of its four bytes.
    return unit < 0x80 ? 1 : unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 2 : 3
  }

  indexOf(offset: number): number {
    const from = this.index
    while (this.offset < offset) this.offset += this.sizeAt(this.index++)
    while (this.offset > offset) this.offset -= this.sizeAt(--this.index)
    const passed = this.text.slice(Math.min(from, this.index), Math.max(from, this.index))
    this.unshieldedIndex += Math.sign(this.index - from) * (this.isShielded ? unshield(passed) : passed).length
    return this.index
  }

  /** The index in the text as it was before it got its marks. */
  unshieldedIndexOf(offset: number): number {
    this.indexOf(offset)
    return this.unshieldedIndex
  }
}
