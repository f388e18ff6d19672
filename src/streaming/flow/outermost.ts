/** Which template rules match the outermost element of a document. */
import { PathPattern } from "../../instructions/rules/patterns/combinations.ts";
import { isPlainTest, RootPattern, StepPattern } from "../../instructions/rules/patterns/step.ts";
import type { Rule } from "../../instructions/rules/rule.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { NameTest, nodeTestOf } from "../../model/types/node_type.ts";
import { QName } from "../../model/names/qname.ts";

/** Whether a rule has a pattern such as `/shop` or `/*`. */
function isRooted({ declared }: Rule): boolean {
  const { terms } = declared.matcher.parts();
  return terms.every((term) =>
    term instanceof PathPattern && term.left instanceof RootPattern && term.right instanceof StepPattern &&
    term.right.isTypeTest && isPlainTest(term.itemType)
  );
}

/** Whether an element that has this name, or any if it is undefined, is sure to pass the test of a type. */
export function admits(type: ItemType, name: QName | undefined): boolean {
  const test = nodeTestOf(type);
  return test.overlaps(Kinds.ELEMENT) && (name ? test.name.matches(name) : test.name.subsumes(NameTest.ANY));
}

/** Whether a rule is sure to match the outermost element. */
export function takesOutermost(rule: Rule, name: QName | undefined): boolean {
  return admits(rule.declared.itemType, name) && (rule.isCertain || isRooted(rule));
}

/** Whether a rule could match the outermost element, unlike that of `order/line`. */
export function mayTakeOutermost({ declared }: Rule, name: QName | undefined): boolean {
  return admits(declared.itemType, name) &&
    declared.matcher.parts().terms.some((term) =>
      !(term instanceof PathPattern) || term.left.itemType.overlaps(Kinds.DOCUMENT)
    );
}

/** The one name that the elements of a type have, if there is one. */
export function elementNameOf(type: ItemType): QName | undefined {
  const { uri, local } = nodeTestOf(type).name;
  return type.within(Kinds.ELEMENT) && uri !== undefined && local !== undefined ? new QName(uri, local) : undefined;
}

/** The name that a rule such as `match="/shop"` expects the outermost element to have. */
export function expectedOutermost({ rules }: RuleSet): QName | undefined {
  const rule = rules.find((each) => elementNameOf(each.declared.itemType) && isRooted(each));
  return rule && elementNameOf(rule.declared.itemType);
}
