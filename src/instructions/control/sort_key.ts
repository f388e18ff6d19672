/** Sort key components (XSLT 13.1): what `xsl:sort` and `xsl:merge-key` compile to. */
import type { Evaluator, Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { ABSORBED, ATOMIZED, type Operand, type Role } from "../../expressions/operand.ts";
import { atomize, describe, numberValue, stringValue } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { Double } from "../../model/atomic/floating.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { fail, located, type Location, quote } from "../../model/error.ts";
import { splitQName, splitUriQualifiedName } from "../../model/names/name_syntax.ts";
import { resolveUri } from "../../model/names/uri.ts";
import { count, head } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { trim } from "../../model/whitespace.ts";
import { collationFor, collationOf, warnedIfFallback } from "../../dynamic_context/collations/collations.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { stringOf } from "../constructors/simple_content.ts";
import { parseYesOrNo } from "../yes_or_no.ts";

export const SORT_SETTINGS = ["order", "data-type", "collation", "lang", "case-order", "stable"] as const;
export type SortSetting = typeof SORT_SETTINGS[number];

/** One component. Its parts are expressions, which the instruction that sorts turns into its operands. */
export interface SortKey<Part = Expression> {
  readonly select: Part;
  /** The attribute value templates that are present. */
  readonly settings: Partial<Record<SortSetting, Part>>;
  readonly defaultCollation: string;
  readonly baseUri: string | undefined;
  readonly backwardsCompatible: boolean;
  readonly location: Location | undefined;
}

/** The effective values of a component's settings. */
export interface Ordering {
  readonly values: Readonly<Partial<Record<SortSetting, string>>>;
  readonly descending: boolean;
  readonly collation: Collation;
}

/** Returns a description of the allowed values if the text is not one of them, and otherwise undefined. */
export function checkSetting(name: SortSetting, text: string): string | undefined {
  const value = trim(text);
  switch (name) {
    case "order":
      return /^(a|de)scending$/.test(value) ? undefined : `"ascending" or "descending"`;
    case "case-order":
      return /^(upper|lower)-first$/.test(value) ? undefined : `"upper-first" or "lower-first"`;
    case "stable":
      return parseYesOrNo(value) === undefined ? `"yes" or "no"` : undefined;
    case "lang":
      return /^([a-z]{1,8}(-[a-z0-9]{1,8})*)?$/i.test(value) ? undefined : "a language code";
    case "data-type": {
      const isExtension = splitQName(value)?.[0] || splitUriQualifiedName(value)?.[0];
      return value === "text" || value === "number" || isExtension ? undefined : `"text" or "number"`;
    }
  }
}

/**
 * Makes the parts of a component operands of an instruction.
 * @param role The role of the key itself. The settings are evaluated once, in the instruction's own context.
 */
export function declareKey(
  key: SortKey,
  role: Role,
  declare: (part: Expression, role?: Role) => Operand,
): SortKey<Operand> {
  const settings = Object.fromEntries(
    Object.entries(key.settings).map(([name, value]) => [name, declare(value, ABSORBED)]),
  );
  return { ...key, settings, select: declare(key.select, { ...role, ...ATOMIZED }) };
}

function collationOfKey(key: SortKey<Operand>, values: Ordering["values"]): Collation {
  const { lang, "case-order": caseOrder } = values;
  if (values.collation === undefined && (lang || caseOrder)) {
    return collationOf({ lang: lang || undefined, caseOrder: caseOrder as "upper-first" | "lower-first" | undefined });
  }
  const uri = values.collation ?? key.defaultCollation;
  return collationFor(uri) ?? fail("XTDE1035", `The collation ${quote(uri)} is not known`, key.location);
}

/** Elaborates to the effective values of the settings. */
export function elaborateOrdering(key: SortKey<Operand>): Evaluator<Ordering> {
  const operands = Object.entries(key.settings) as [SortSetting, Operand][];
  const settings = operands.map(([name, operand]) => ({ name, evaluate: stringOf(operand) }));
  const compute = (context: Context): Ordering => {
    const values: Partial<Record<SortSetting, string>> = {};
    for (const { name, evaluate } of settings) {
      const value = trim(evaluate(context));
      const expected = checkSetting(name, value);
      if (expected) {
        fail("XTDE0030", `The ${name} of a sort key is ${quote(value)}; expected ${expected}`, key.location);
      }
      values[name] = name === "collation" ? resolveUri(value, key.baseUri) ?? value : value;
    }
    const collation = warnedIfFallback(collationOfKey(key, values), context.run, key.location);
    return { values, descending: values.order === "descending", collation };
  };
  if (!operands.every(([, { expression }]) => expression instanceof Literal)) return compute;
  let fixed: Ordering | undefined;
  return (context) => {
    fixed ??= compute(context);
    warnedIfFallback(fixed.collation, context.run, key.location);
    return fixed;
  };
}

/** Computes the sort key value of the context item. It is never untyped. */
export type KeyEvaluator = (context: Context, ordering: Ordering) => Atomic | undefined;

/** Elaborates to the sort key value: atomized, and converted as `data-type` says (section 13.1.2). */
export function elaborateKey(
  { select: { expression }, backwardsCompatible, location }: SortKey<Operand>,
): KeyEvaluator {
  const select = expression.elaborateSequence();
  return (context, ordering) => {
    const selected = select(context);
    const dataType = ordering.values["data-type"];
    try {
      const first = head(selected);
      const isNode = first instanceof XdmNode && (backwardsCompatible || count(selected) === 1);
      const atomized = isNode ? stringValue(first) : atomize(selected);
      const value = head(atomized) as Atomic | undefined;
      if (!backwardsCompatible && count(atomized) > 1) {
        fail("XTTE1020", `A sort key must be at most one item, but is ${describe(selected)}`);
      }
      if (dataType === "number") return new Double(numberValue(value));
      return dataType === "text" ? String(value ?? "") : value instanceof UntypedAtomic ? value.value : value;
    } catch (error) {
      throw located(error, location);
    }
  };
}
