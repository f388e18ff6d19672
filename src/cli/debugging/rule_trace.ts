/** `--trace-rules`: a line for each template rule that fires. */
import { type RuleChoice, type Tracer, XmlNode } from "../../../mod.ts";
import { placeOfNode, shortly, winnerOf } from "./places.ts";

export class RuleTrace implements Tracer {
  constructor(private readonly write: (line: string) => void) {}

  choose(choice: RuleChoice): void {
    const { item, mode, rule } = choice;
    const isNode = item instanceof XmlNode;
    // The indentation of the source would otherwise take up half of the lines.
    if (!rule && isNode && item.kind === "text" && item.stringValue.trim() === "") return;
    const where = mode === "unnamed mode" ? "" : ` in ${mode}`;
    this.write(`${isNode ? `${placeOfNode(item)}: ` : ""}${shortly(item)}${where} -> ${winnerOf(choice)}\n`);
  }
}
