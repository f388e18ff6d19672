/** The assertions of complex types (Structures 3.13.4.1). Each sees a typed copy of its element, without a parent. */
import type { Sequence } from "../../../model/sequence.ts";
import type { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import type { SimpleValue } from "../values/value_space.ts";
import { failureOf } from "../values/facets.ts";
import type { OpenElement } from "./frame.ts";
import type { LexicalValue } from "./literal.ts";
import type { Reporter } from "./reporter.ts";

export function checkAssertions(
  frame: OpenElement,
  copy: TreeBuilder,
  content: LexicalValue | undefined,
  reporter: Reporter,
): void {
  const element = copy.finish();
  const value: Sequence = content?.type
    ? content.value ?? content.type.parse(content.text, frame.namespaces) as SimpleValue
    : [];
  for (const assertion of frame.complexType!.assertions) {
    const failure = failureOf(assertion, element, value);
    if (failure === undefined) continue;
    const description = `The element ${frame.name.lexical} does not satisfy the assertion ${assertion.text}${failure}`;
    reporter.report({ code: "cvc-assertion", description, found: content?.text, expected: assertion.text }, frame);
  }
}
