import { STANDARD_STREAMS } from "./host.ts";

const WIDTH = 30;
const REDRAW_MILLISECONDS = 50;
const ERASE_LINE = "\r\x1B[K";

/** A progress bar on the last line of the terminal, with messages above it. */
export class Progress {
  private done = 0;
  private drawnAt = 0;

  /** @param isShown Without this, it only passes messages on. */
  constructor(private readonly total: number, private readonly isShown: boolean) {
    this.log("");
  }

  log(text: string): void {
    if (!this.isShown) return STANDARD_STREAMS.log(text);
    const bar = "#".repeat(Math.floor(WIDTH * this.done / this.total)).padEnd(WIDTH, "-");
    STANDARD_STREAMS.log(`${ERASE_LINE}${text}[${bar}] ${this.done}/${this.total}`);
    this.drawnAt = performance.now();
  }

  advance(): void {
    if (++this.done === this.total || performance.now() - this.drawnAt > REDRAW_MILLISECONDS) this.log("");
  }

  erase(): void {
    if (this.isShown) STANDARD_STREAMS.log(ERASE_LINE);
  }
}
