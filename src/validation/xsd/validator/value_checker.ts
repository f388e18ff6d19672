/** Checks the text of elements and attributes, and keeps the table of IDs (Structures 3.16.4 and 3.17.5.2). */
import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import type { QNameValue } from "../../../model/atomic/strings.ts";
import { quote } from "../../../model/error.ts";
import { didYouMean } from "../../../model/suggestion.ts";
import { IS_ID, IS_IDREFS } from "../../../model/tree/columns.ts";
import { NO_NAME } from "../../../model/tree/small_trees.ts";
import { atomicTypeOf } from "../../../model/types/atomic_type.ts";
import type { ValueConstraint } from "../components/declarations.ts";
import type { SimpleType } from "../components/simple_type.ts";
import { Rejection } from "../values/facets.ts";
import { quickCheckOf } from "../values/quick_check.ts";
import { keyOf } from "../values/value_space.ts";
import type { OpenElement } from "./open_element.ts";
import type { LexicalValue } from "./lexical_value.ts";
import type { Reporter, Site } from "./reporter.ts";

/** A table with more IDs than this is not searched for a suggestion. */
const MOST_SUGGESTED = 1000;

function attributeOf(lexical: LexicalValue): LexicalValue | undefined {
  return lexical.name === NO_NAME ? undefined : lexical;
}

function subjectOf(lexical: LexicalValue, element: OpenElement): string {
  return attributeOf(lexical) ? `The attribute ${lexical.name.lexical}` : `The element ${element.name.lexical}`;
}

export class ValueChecker {
  /** For each ID, the serial of its element. */
  private readonly ids = new Map<string, number>();
  /** The references to IDs that have not been seen yet. */
  private readonly dangling = new Map<string, Site[]>();

  /** @param isEntity Whether a name is that of an unparsed entity; undefined if any may be. */
  constructor(
    private readonly reporter: Reporter,
    private readonly notations: ReadonlySet<string>,
    private readonly checksIds: boolean,
    private readonly isEntity: ((name: string) => boolean) | undefined,
  ) {}

  /** Checks the text of an element or of one of its attributes, and records the outcome in `lexical`. */
  check(lexical: LexicalValue, type: SimpleType, constraint: ValueConstraint | undefined, element: OpenElement): void {
    lexical.type = type;
    lexical.value = undefined;
    if (constraint === undefined || !constraint.isFixed) {
      const quick = type.cache ?? quickCheckOf(type);
      if (
        lexical.string === undefined ? quick.accepts(lexical.bytes, lexical.start, lexical.end) : quick.acceptsAnything
      ) {
        return;
      }
    }
    this.checkFully(lexical, type, constraint, element);
  }

  /** Does what `check` does for a default value, whose prefixes are resolved as in the schema. */
  checkDefault(lexical: LexicalValue, type: SimpleType, constraint: ValueConstraint, element: OpenElement): void {
    lexical.string = constraint.text;
    lexical.type = type;
    this.checkFully(lexical, type, undefined, element, constraint.namespaces);
  }

  private checkFully(
    lexical: LexicalValue,
    type: SimpleType,
    constraint: ValueConstraint | undefined,
    element: OpenElement,
    namespaces = element.namespaces,
  ): void {
    const found = lexical.text;
    const value = type.parse(found, namespaces);
    if (value instanceof Rejection) return this.reject(lexical, element, value);
    if (constraint?.isFixed && keyOf(value) !== constraint.key) {
      // The type may differ from the one that the constraint was written for.
      const fixed = type.parse(constraint.text, constraint.namespaces);
      if (fixed instanceof Rejection || keyOf(fixed) !== keyOf(value)) {
        const code = attributeOf(lexical) ? "cvc-attribute.4" : "cvc-elt.5.2.2.2.2";
        return this.reject(lexical, element, new Rejection(code, `the fixed value ${quote(constraint.text)}`));
      }
    }
    lexical.value = value;
    if (type.hasReferences) { for (const item of [value].flat()) this.note(item, lexical, element); }
  }

  reject(lexical: LexicalValue, element: OpenElement, { code, expected, choices }: Rejection): void {
    const found = lexical.text;
    const description = `${subjectOf(lexical, element)} has the value ${quote(found)}; expected ${expected}` +
      didYouMean(found, choices());
    lexical.type = undefined;
    this.reporter.report({ code, description, found, expected }, element, attributeOf(lexical));
  }

  private note(item: Atomic, lexical: LexicalValue, element: OpenElement): void {
    const kind = atomicTypeOf(item).builtIn.local;
    const found = String(item);
    const attribute = attributeOf(lexical);
    if (kind === "ENTITY" && this.isEntity?.(found) === false) {
      this.reject(lexical, element, new Rejection("cvc-simple-type.3", "the name of an unparsed entity of the DTD"));
    }
    if (kind === "NOTATION" && !this.notations.has((item as QNameValue).name.key)) {
      this.reject(lexical, element, new Rejection("cvc-datatype-valid.1.2.1", "the name of a notation of the schema"));
    }
    lexical.flags |= kind === "ID" ? IS_ID : kind === "IDREF" ? IS_IDREFS : 0;
    if (!this.checksIds) return;
    if (kind === "IDREF" && !this.ids.has(found)) {
      const site = this.reporter.keep(element, attribute);
      const sites = this.dangling.get(found);
      if (sites) sites.push(site);
      else this.dangling.set(found, [site]);
    }
    // An ID that is the content of an element identifies its parent.
    const owner = attribute ? element : element.outer!;
    if (kind !== "ID" || !owner.outer) return;
    if ((this.ids.get(found) ?? owner.serial) !== owner.serial) {
      const description = `Another element has the ID ${quote(found)} already`;
      this.reporter.report({ code: "cvc-id.2", description, found, expected: "a unique ID" }, element, attribute);
    }
    this.ids.set(found, owner.serial);
    this.dangling.get(found)?.forEach((site) => this.reporter.drop(site));
    this.dangling.delete(found);
  }

  /** Reports the references to IDs that do not exist. */
  finish(): void {
    for (const [found, sites] of this.dangling) {
      const hint = this.ids.size > MOST_SUGGESTED ? "" : didYouMean(found, this.ids.keys());
      const description = `No element has the ID ${quote(found)}${hint}`;
      for (const site of sites) {
        this.reporter.reportAt({ code: "cvc-id.1", description, found, expected: "the ID of an element" }, site);
      }
    }
  }
}
