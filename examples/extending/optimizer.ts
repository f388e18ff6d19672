/** Turns one rewrite off, and traces the others. */
import type * as Jute from "@jute/xslt";

export default function plugin({ Optimizer }: typeof Jute): Jute.CompileOptions {
  class NoIndexes extends Optimizer {
    protected override indexFilter(): undefined {
      return undefined;
    }
  }

  return { optimizer: new NoIndexes({ trace: ({ name, before }) => console.error(`${name}: ${before}`) }) };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));
