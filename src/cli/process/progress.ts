import { STANDARD_STREAMS } from "./streams.ts";

const WIDTH = 30;
const REDRAW_MILLISECONDS = 50;
const ERASE_LINE = "\r\x1B[K";

/** A progress bar on the last line of the terminal, with messages above it. */
export class Progress {
  private done = 0;
  private drawnAt = 0;

  /**
   * @param total The number of files, or of bytes if there is a `unit`. If it is undefined, there is a count and no
   * bar.
   * @param isShown If false, nothing is drawn and messages are only passed on.
   */
  constructor(private total: number | undefined, private readonly isShown: boolean, private readonly unit?: "MB") {
    this.log("");
  }

  log(text: string): void {
    if (!this.isShown) return STANDARD_STREAMS.log(text);
    const { done, total, unit } = this;
    const shown = (count: number): number => unit ? Math.round(count / 1e6) : count;
    const bar = total ? `[${"#".repeat(Math.floor(WIDTH * Math.min(1, done / total))).padEnd(WIDTH, "-")}] ` : "";
    STANDARD_STREAMS.log(
      `${ERASE_LINE}${text}${bar}${shown(done)}${total ? `/${shown(total)}` : ""}${unit ? ` ${unit}` : ""}`,
    );
    this.drawnAt = performance.now();
  }

  advance(): void {
    this.moveTo(this.done + 1, this.total);
  }

  moveTo(done: number, total: number | undefined): void {
    this.done = done;
    this.total = total;
    if (done === total || performance.now() - this.drawnAt > REDRAW_MILLISECONDS) this.log("");
  }

  erase(): void {
    if (this.isShown) STANDARD_STREAMS.log(ERASE_LINE);
  }
}
