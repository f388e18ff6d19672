/** A compiled Schematron schema (ISO/IEC 19757-3), with its includes, abstract rules and abstract patterns expanded. */
import type { Body } from "../../expressions/body.ts";
import type { Location } from "../../model/error.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import type { MatcherSource } from "../rules/pattern.ts";

export const SVRL_NAMESPACE = "http://purl.oclc.org/dsdl/svrl";

/** The attributes by which a rule or an assertion is known in a report. */
export interface Labels {
  readonly id?: string;
  readonly flag?: string;
  readonly role?: string;
  readonly severity?: string;
}

/** What is fixed about an `assert` or a `report`. A label that is computed comes with each finding instead. */
export interface SchematronAssertion extends Labels {
  readonly kind: "assert" | "report";
  readonly test: string;
  /** The `xml:lang` that is in scope. */
  readonly language?: string;
}

/** One alternative of a rule's context. */
export interface ContextAlternative {
  /** A type that every matching node has. */
  readonly itemType: ItemType;
  /** A test that every matching node passes, and that reads nothing but the name of the context node. */
  readonly nameTest?: () => Body;
  readonly matcher: MatcherSource;
}

export interface SchematronRule extends Labels {
  readonly context: string;
  readonly location: Location;
  readonly alternatives: readonly ContextAlternative[];
  readonly assertions: readonly SchematronAssertion[];
  /** Gives the findings at one node, in the form that `Assertions` describes. */
  readonly body: () => Body;
}

export interface SchematronPattern {
  readonly id?: string;
  readonly title?: string;
  readonly role?: string;
  /** Whether it is a `group`, in which every rule that matches a node fires, and not only the first. */
  readonly isGroup: boolean;
  /** Gives the URIs of the documents that it checks in place of the primary one. */
  readonly documents?: () => Body;
  readonly rules: readonly SchematronRule[];
}

export interface Phase {
  readonly id: string;
  readonly location: Location;
  /** The ids of the patterns that it makes active. */
  readonly active: readonly string[];
  /** Gives the nodes whose subtrees it checks in place of the whole document. */
  readonly from?: () => Body;
  /** Tells whether `#ANY` chooses it for a document. */
  readonly when?: () => Body;
}

export interface RuleBook {
  readonly title?: string;
  readonly schemaVersion?: string;
  /** What the `ns` elements declare. */
  readonly prefixes: readonly (readonly [prefix: string, uri: string])[];
  /** The phase of a run that names none: an id, `#ALL` or `#ANY`. */
  readonly phase: string;
  /** What `#DEFAULT` stands for. */
  readonly defaultPhase: string;
  readonly phases: readonly Phase[];
  readonly patterns: readonly SchematronPattern[];
}
