/** Turns one rewrite off, and traces the others. */
import { evaluate, Optimizer } from "@jute/xslt";

class NoIndexes extends Optimizer {
  protected override indexFilter(): undefined {
    return undefined;
  }
}

const optimizer = new NoIndexes({ trace: ({ name, before }) => console.log(`${name}: ${before}`) });
console.log(evaluate("count(a) * (2 + 3)", "<a/>", { optimizer }).join());
