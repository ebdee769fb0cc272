const DELAY = 500

/** Shows on a terminal how much of a source has been read, once that takes a while. */
export class Progress {
  private readonly timer: NodeJS.Timeout | undefined
  private isShown = false
  bytes = 0

  constructor(source: string, total: number) {
    const show = () => {
      const share = total > 0 ? ` (${Math.floor((100 * this.bytes) / total)}%)` : ''
      process.stderr.write(`\r\x1b[K${source}: ${Math.round(this.bytes / 1e6)} MB${share}`)
      this.isShown = true
    }
    this.timer = process.stderr.isTTY ? setInterval(show, DELAY).unref() : undefined
  }

  stop(): void {
    clearInterval(this.timer)
    if (this.isShown) process.stderr.write('\r\x1b[K')
  }
}
