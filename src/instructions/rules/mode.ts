import type { ItemType } from "../../model/types/item_type.ts";
import type { Component, Implementation } from "../../dynamic_context/component.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import type { Applicable } from "../components/accumulator.ts";
import type { Template } from "../components/template.ts";
import type { MatcherSource } from "./pattern.ts";

/** The values of `on-no-match`, each of which names a set of built-in template rules (XSLT 6.7). */
export const ON_NO_MATCH = [
  "text-only-copy",
  "shallow-copy",
  "deep-copy",
  "shallow-skip",
  "deep-skip",
  "fail",
] as const;

/** The effective attributes of a mode's declarations. */
export interface ModeProperties {
  readonly onNoMatch: typeof ON_NO_MATCH[number];
  readonly failsOnMultipleMatch: boolean;
  readonly warnsOnNoMatch: boolean;
  /** Undefined if no declaration says. Then `warnsOfTies` applies, which is the dialect's default. */
  readonly warnsOnMultipleMatch: boolean | undefined;
  readonly warnsOfTies?: boolean;
  /** Whether elements and attributes must have types, or must not; "strict" and "lax" also bear on the patterns. */
  readonly typed: boolean | "strict" | "lax" | undefined;
  /** In a package that has a schema, how the built-in rules copy shallowly. */
  readonly typing?: Typing;
  readonly streamable: boolean;
  /** Whether the tracer is told of each choice of a rule. */
  readonly isTraced?: boolean;
  /** The accumulators that apply to the initial match selection, if this is the initial mode. */
  readonly accumulators: Applicable;
}

const DEFAULT_MODE_PROPERTIES: ModeProperties = {
  onNoMatch: "text-only-copy",
  failsOnMultipleMatch: false,
  warnsOnNoMatch: false,
  warnsOnMultipleMatch: undefined,
  typed: undefined,
  streamable: false,
  accumulators: [],
};

/** A template with one alternative of its pattern. */
export interface TemplateRule {
  readonly template: Template;
  /** A type that every matching item has. */
  readonly itemType: ItemType;
  /** Whether every item of that type matches. */
  readonly isTypeTest: boolean;
  /** Elaborates the pattern. */
  readonly matcher: MatcherSource;
  readonly precedence: number;
  /** The precedences from this one up to the rule's own are what `xsl:apply-imports` searches. */
  readonly lowestImported: number;
  readonly priority: number;
  /** Its place in declaration order. The alternatives of a template with an explicit priority share one. */
  readonly order: number;
}

/** A mode as one package declares or overrides it. */
export class Mode implements Implementation {
  readonly rules: TemplateRule[] = [];
  properties: ModeProperties = DEFAULT_MODE_PROPERTIES;

  /**
   * @param label What messages call it.
   * @param commonRules The package's rules for `#all` modes.
   * @param overridden The mode of a used package that this one adds rules to.
   */
  constructor(
    readonly label: string,
    readonly commonRules: readonly TemplateRule[],
    readonly overridden?: Component<Mode>,
  ) {}

  /** A using package may add rules to a mode, but never replace it (XSLT 3.5.4). */
  isCompatibleWith(): boolean {
    return false;
  }
}
