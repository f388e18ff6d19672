/** Reads the facets of a restriction, and checks them against each other and the base's (Datatypes 4.3). */
import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import { INTEGER_RANGES } from "../../../model/atomic/lexical.ts";
import type { QNameValue } from "../../../model/atomic/strings.ts";
import { groupedBy } from "../../../model/collections/grouped.ts";
import { quote } from "../../../model/error.ts";
import { XS_DATE_TIME_STAMP, XS_INTEGER, XS_NOTATION } from "../../../model/types/atomic_type.ts";
import { Kinds } from "../../../model/types/item_type.ts";
import { simpleType } from "../../../validation/xsd/components/built_ins.ts";
import type { SimpleType } from "../../../validation/xsd/components/simple_type.ts";
import { type Facets, Rejection } from "../../../validation/xsd/values/facets.ts";
import { compareValues, keyOf, type SimpleValue } from "../../../validation/xsd/values/value_space.ts";
import { FACETS } from "../documents/grammar.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { patternOf } from "./patterns.ts";
import { testOf } from "./xpaths.ts";

/** The facets that have one value. */
type SingleValuedFacet = Exclude<keyof Facets, "patterns" | "enumeration" | "assertions" | "fixed">;

const DATES = Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME | Kinds.GREGORIAN;
const ORDERED = Kinds.NUMERIC | Kinds.DURATION | DATES;
const WHITESPACE = ["preserve", "replace", "collapse"];

/** Pairs of facets, each with the relation that must not hold between their values on one type. */
const CONTRADICTIONS: readonly (readonly [SingleValuedFacet, ">" | ">=", SingleValuedFacet])[] = [
  ["minLength", ">", "maxLength"],
  ["minLength", ">", "length"],
  ["length", ">", "maxLength"],
  ["fractionDigits", ">", "totalDigits"],
  ["minInclusive", ">", "maxInclusive"],
  ["minExclusive", ">", "maxExclusive"],
  ["minInclusive", ">=", "maxExclusive"],
  ["minExclusive", ">=", "maxInclusive"],
];

function isApplicable(facet: string, { variety, atomicType }: SimpleType): boolean {
  if (facet === "pattern" || facet === "assertion") return variety !== undefined;
  if (facet === "enumeration") return variety !== undefined && atomicType?.kinds !== Kinds.BOOLEAN;
  if (facet === "whiteSpace") return variety === "atomic" || variety === "list";
  if (/ength$/.test(facet)) return variety === "list" || atomicType?.overlaps(ORDERED | Kinds.BOOLEAN) === false;
  const kinds = /Digits$/.test(facet) ? Kinds.INTEGER | Kinds.DECIMAL : facet === "explicitTimezone" ? DATES : ORDERED;
  return atomicType?.within(kinds) ?? false;
}

/** The facets of a type, with those that the built-in types enforce as they parse. */
function statedFacets({ facets, atomicType }: SimpleType): Facets {
  const [minInclusive, maxInclusive] = (INTEGER_RANGES[atomicType?.builtIn.local ?? ""] ?? [])
    .map((bound) => Number.isFinite(Number(bound)) ? bound : undefined);
  const implied: Facets = atomicType?.derivesFrom(XS_INTEGER)
    ? { fractionDigits: 0, minInclusive, maxInclusive }
    : atomicType?.derivesFrom(XS_DATE_TIME_STAMP)
    ? { explicitTimezone: "required" }
    : {};
  return { ...implied, ...facets };
}

/** Whether a facet's value allows something that its value in the base type does not. */
function isLooser(facet: SingleValuedFacet, value: Atomic, old: Atomic): boolean {
  if (facet === "whiteSpace") return WHITESPACE.indexOf(value as string) < WHITESPACE.indexOf(old as string);
  if (facet === "explicitTimezone") return old !== "optional" && value !== old;
  return facet === "length" ? value !== old : compareValues(value, old) * (facet.startsWith("min") ? -1 : 1) > 0;
}

/** A facet's text as a value of the base type. */
function valueIn(base: SimpleType, element: XsdElement): SimpleValue | undefined {
  const text = element.requiredText("value");
  const value = base.parse(text, element.node.namespaces);
  if (!(value instanceof Rejection)) return value;
  const description = `The ${element.kind} ${quote(text)} is not a value of the base type; expected ${value.expected}`;
  return element.report(`${element.kind}-valid-restriction`, description, "value");
}

function singleValue(element: XsdElement, base: SimpleType): Atomic | undefined {
  const facet = element.kind as SingleValuedFacet;
  const text = element.required("value");
  const old = base.facets[facet];
  if (facet === "whiteSpace" || facet === "explicitTimezone") return text;
  if (!/clusive$/.test(facet)) return Number(text) + 0;
  // An exclusive bound is not a value of the type that has it, but a restriction may repeat it all the same.
  const bare = simpleType(base.atomicType!.builtIn.local).parse(text);
  return old !== undefined && !(bare instanceof Rejection) && keyOf(bare) === keyOf(old)
    ? old
    : valueIn(base, element) as Atomic;
}

function enumerationOf(elements: readonly XsdElement[], base: SimpleType, builder: Builder): Map<string, string> {
  const values = new Map<string, string>();
  for (const element of elements) {
    const value = valueIn(base, element);
    if (value === undefined) continue;
    values.set(keyOf(value), element.requiredText("value"));
    if (base.atomicType?.primitive !== XS_NOTATION || base.facets.enumeration) continue;
    const { name } = value as QNameValue;
    const { definitions } = builder;
    if (!definitions.find("notation", name, element)) definitions.reportMissing("notation", name, element, "value");
  }
  return values;
}

function checkSingle(element: XsdElement, value: Atomic, inherited: Facets): void {
  const facet = element.kind as SingleValuedFacet;
  const old = inherited[facet];
  if (old === undefined) return;
  const isFixed = inherited.fixed?.includes(facet) && keyOf(value) !== keyOf(old);
  if (!isFixed && !isLooser(facet, value, old)) return;
  const description = `The ${facet} cannot be ${value}, since the base type ${isFixed ? "fixes it at" : "has"} ${old}`;
  element.report(`${facet}-valid-restriction`, description, "value");
}

function checkTogether(facets: Facets, own: ReadonlyMap<string, XsdElement>, inherited: Facets): void {
  for (const [low, relation, high] of CONTRADICTIONS) {
    const element = own.get(low) ?? own.get(high);
    const a = facets[low];
    const b = facets[high];
    if (!element || a === undefined || b === undefined) continue;
    if (!(relation === ">" ? compareValues(a, b) > 0 : compareValues(a, b) >= 0)) continue;
    element.report(
      `${low}-less-than-${relation === ">" ? "equal-to-" : ""}${high}`,
      `The ${low} ${a} does not fit the ${high} ${b}`,
    );
  }
  for (const end of ["min", "max"] as const) {
    if (own.has(`${end}Inclusive`)) {
      own.get(`${end}Exclusive`)?.report(
        `${end}Inclusive-${end}Exclusive`,
        `A restriction cannot have both ${end}Inclusive and ${end}Exclusive`,
      );
    }
    if (facets.length !== undefined && facets[`${end}Length`] !== inherited[`${end}Length`]) {
      own.get(`${end}Length`)!.report(
        "length-minLength-maxLength",
        `A type that has a length cannot be given a ${end}Length`,
      );
    }
  }
}

/** The facets of the type that a restriction makes of its base. */
export function restrictedFacets(restriction: XsdElement, base: SimpleType, builder: Builder): Facets {
  const facets = { ...base.facets };
  const inherited = statedFacets(base);
  const own = new Map<string, XsdElement>();
  for (const [facet, elements] of groupedBy(restriction.children(...FACETS), ({ kind }) => kind)) {
    const [element, second] = elements;
    if (!isApplicable(facet, base)) {
      const what = base.atomicType?.builtIn ?? (base.variety ? `a ${base.variety}` : base);
      element.report("cos-applicable-facets", `The facet ${facet} does not apply to ${what}`);
    } else if (facet === "pattern") {
      facets.patterns = [...facets.patterns ?? [], patternOf(elements, builder.options)];
    } else if (facet === "enumeration") facets.enumeration = enumerationOf(elements, base, builder);
    else if (facet === "assertion") {
      facets.assertions = [...facets.assertions ?? [], ...elements.flatMap((each) => testOf(each, builder) ?? [])];
    } else {
      second?.report("src-single-facet-value", `A restriction can have only one ${facet}`);
      const value = singleValue(element, base);
      if (value === undefined) continue;
      checkSingle(element, value, inherited);
      own.set(facet, element);
      Object.assign(facets, { [facet]: value }, element.flag("fixed") && { fixed: [...facets.fixed ?? [], facet] });
    }
  }
  checkTogether({ ...inherited, ...facets }, own, inherited);
  return facets;
}
