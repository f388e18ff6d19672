/** The assertions of complex types (Structures 3.13.4.1). Each sees a typed copy of its element, without a parent. */
import type { Sequence } from "../../../model/sequence.ts";
import type { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import type { SimpleValue } from "../values/value_space.ts";
import type { SchemaTest } from "../components/schema_type.ts";
import { failureOf } from "../values/facets.ts";
import type { OpenElement } from "./open_element.ts";
import type { LexicalValue } from "./lexical_value.ts";
import type { Reporter } from "./reporter.ts";

export function checkAssertions(
  element: OpenElement,
  assertions: readonly SchemaTest[],
  copy: TreeBuilder,
  content: LexicalValue | undefined,
  reporter: Reporter,
): void {
  const node = copy.finish();
  const value: Sequence = content?.type
    ? content.value ?? content.type.parse(content.text, element.namespaces) as SimpleValue
    : [];
  for (const assertion of assertions) {
    const failure = failureOf(assertion, node, value);
    if (failure === undefined) continue;
    const description =
      `The element ${element.name.lexical} does not satisfy the assertion ${assertion.text}${failure}`;
    reporter.report({ code: "cvc-assertion", description, found: content?.text, expected: assertion.text }, element);
  }
}
