import { UNNAMED_MODE } from "../../model/names/reserved_names.ts";
import type { NameTest } from "../../model/types/node_type.ts";
import type { Component, Visibility } from "../../dynamic_context/component.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import type { StyleElement } from "../style_element.ts";

/** One token in the `names` of `xsl:expose` or `xsl:accept`. */
export class Selector {
  constructor(
    readonly element: StyleElement,
    readonly token: string,
    private readonly kind: string,
    private readonly test: NameTest,
    private readonly arity: number | undefined,
    readonly visibility: Visibility,
  ) {}

  get isWildcard(): boolean {
    return this.test.key === undefined;
  }

  get lacksArity(): boolean {
    return this.kind === "function" && !this.isWildcard && this.arity === undefined;
  }

  /** A name beats `prefix:*` and `*:local`, which beat `*`. */
  get specificity(): number {
    return Number(this.test.uri !== undefined) + Number(this.test.local !== undefined);
  }

  matches({ kind, name, arity }: Component): boolean {
    return (this.kind === "*" || this.kind === kind) && name.key !== UNNAMED_MODE.key && this.test.matches(name) &&
      (this.arity ?? arity) === arity;
  }
}

/** Reads the attributes that `xsl:expose` and `xsl:accept` share. */
export function readSelectors(element: StyleElement, attributes: AttributeReader): Selector[] {
  const isAccept = element.isXslt("accept");
  const names = attributes.required("names");
  const kinds = ["template", "function", "attribute-set", "variable", "mode", "*"];
  const kind = attributes.required("component").oneOf(...kinds, ...element.standard.version4 ? ["item-type"] : []);
  const visibilities: Visibility[] = ["public", "private", "final", "abstract"];
  const visibility = attributes.required("visibility").oneOf(...visibilities, ...isAccept ? ["hidden" as const] : []);
  return names.tokens().map((token) => {
    const [, name, arity] = /^(.*?)(?:#(\d+))?$/s.exec(token)!;
    const test = names.nameTest(name, "", "XTSE0020");
    if (arity !== undefined && test.key === undefined) throw names.invalid("names, wildcards and name#arity");
    if (kind === "*" && test.key !== undefined) {
      throw names.error(isAccept ? "XTSE3032" : "XTSE3022", `With component="*", "${token}" must be a wildcard`);
    }
    return new Selector(element, token, kind, test, arity === undefined ? undefined : Number(arity), visibility);
  });
}

/** Of the selectors that match, the most specific, and of those the last. */
export function bestSelector(selectors: readonly Selector[], component: Component): Selector | undefined {
  return selectors.filter((selector) => selector.matches(component)).sort((a, b) => a.specificity - b.specificity).at(
    -1,
  );
}
