import { block } from "../expressions/block.ts";
import type { Expression } from "../expressions/expression.ts";
import { Let } from "../expressions/let.ts";
import type { StyleElement } from "./style_element.ts";

/** Compiles sibling instructions. Each variable among them becomes a `Let` around those that follow it. */
export function compileSequenceConstructor(children: readonly StyleElement[]): Expression {
  const compiled = children.map((child) => child.compile().at(child.location));
  let following: Expression[] = [];
  for (let i = children.length - 1; i >= 0; i--) {
    const variable = children[i].boundVariable;
    if (variable) following = [new Let(variable, compiled[i], block(following.reverse())).at(children[i].location)];
    else following.push(compiled[i]);
  }
  return block(following.reverse());
}
