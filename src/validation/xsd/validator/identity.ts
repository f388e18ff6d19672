/** `xs:key`, `xs:unique` and `xs:keyref` (Structures 3.11.4), checked as the elements pass. */
import { quote } from "../../../model/error.ts";
import type { NameTest } from "../../../model/types/node_type.ts";
import type { IdentityConstraint, IdentityPath } from "../components/declarations.ts";
import { quickCheckOf } from "../values/quick_check.ts";
import { keyOf, type SimpleValue } from "../values/value_space.ts";
import type { OpenElement } from "./open_element.ts";
import type { LexicalValue } from "./lexical_value.ts";
import type { Reporter, Site } from "./reporter.ts";

/** Deeper than any document, and still a small integer. */
const ANY_DEPTH = 2 ** 29;

/** An identity constraint, within one element that declares it. */
interface Scope {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  /** How far below a selected element its fields can lead. */
  readonly fieldDepth: number;
  /**
   * For a key or unique, the key sequences found so far. A keyref shares the set of its key, if the same element
   * declares that.
   */
  keys: Set<string>;
  /**
   * For a keyref, the key sequences from the scopes nested in it. The value is false for one that two of those scopes
   * have.
   */
  readonly inner: Map<string, boolean>;
  /** For a keyref, the references whose key had not been seen when they occurred. */
  readonly pending: { key: string; found: string; site: Site }[];
}

/** An element that a selector picked, while its fields are gathered. The objects are reused. */
class Target {
  declare scope: Scope;
  declare element: OpenElement;
  /** For each field, the key of its value and its text. */
  readonly keys: (string | undefined)[] = [];
  readonly texts: string[] = [];
  /** For each field, how many nodes it has selected. */
  readonly counts: number[] = [];
  /** The depth beyond which no field selects anything. */
  deepest = 0;
  isFaulty = false;
}

/** Whether the steps of a path lead from the element at `depth` to this one. */
function leadsTo({ isDeep, steps }: IdentityPath, depth: number, element: OpenElement): boolean {
  const distance = element.depth - depth;
  if (isDeep ? distance < steps.length : distance !== steps.length) return false;
  for (let i = steps.length - 1; i >= 0; i--) {
    if (!steps[i].matches(element.name)) return false;
    element = element.outer!;
  }
  return true;
}

/** Whether one of the paths selects the element or, if `attribute` is given, that attribute of it. */
function selects(
  paths: readonly IdentityPath[],
  depth: number,
  element: OpenElement,
  attribute?: LexicalValue,
): boolean {
  for (let i = 0; i < paths.length; i++) {
    const test = paths[i].attribute;
    if ((attribute ? test?.matches(attribute.name) : !test) && leadsTo(paths[i], depth, element)) return true;
  }
  return false;
}

export class IdentityChecker {
  private readonly scopes: Scope[] = [];
  private readonly targets: Target[] = [];
  private targetCount = 0;
  /** The last steps of the fields that end at attributes, of every constraint so far. */
  private readonly attributeTests: NameTest[] = [];

  constructor(private readonly reporter: Reporter) {}

  /** Whether a field could select one of the attributes that an element has by default. */
  wantsAttributes({ complexType, declaration }: OpenElement): boolean {
    const defaulted = complexType?.defaulted;
    if (defaulted === undefined || defaulted.length === 0) return false;
    if (declaration !== undefined && declaration.constraints.length > 0) return true;
    for (let i = 0; i < defaulted.length; i++) {
      for (let j = 0; j < this.attributeTests.length; j++) {
        if (this.attributeTests[j].matches(defaulted[i].name)) return true;
      }
    }
    return false;
  }

  /**
   * Called at the start of an element that is not skipped, once its attributes are checked. They are the first `count`
   * of `attributes`.
   */
  start(element: OpenElement, attributes: readonly LexicalValue[], count: number): void {
    const { scopes, targets } = this;
    const constraints = element.declaration?.constraints;
    if (constraints !== undefined && constraints.length > 0) this.openScopes(constraints, element.depth);
    for (let i = 0; i < scopes.length; i++) {
      if (selects(scopes[i].constraint.selector, scopes[i].depth, element)) this.openTarget(scopes[i], element);
    }
    for (let i = 0; i < this.targetCount; i++) {
      if (element.depth > targets[i].deepest) continue;
      for (let j = 0; j < count; j++) this.matchFields(targets[i], element, attributes[j], attributes[j]);
    }
  }

  /** Called at the end of an element that is not skipped, with its text if it has a simple type and is not nilled. */
  end(element: OpenElement, content: LexicalValue | undefined): void {
    const { scopes, targets } = this;
    for (let i = 0; i < this.targetCount; i++) {
      if (element.depth <= targets[i].deepest) this.matchFields(targets[i], element, content, undefined);
    }
    let first = this.targetCount;
    while (first > 0 && targets[first - 1].element === element) first--;
    for (let i = first; i < this.targetCount; i++) this.closeTarget(targets[i]);
    this.targetCount = first;
    if (scopes.length > 0 && scopes[scopes.length - 1].depth === element.depth) this.closeScopes(element.depth);
  }

  private openScopes(constraints: readonly IdentityConstraint[], depth: number): void {
    const scopes = constraints.map((constraint): Scope => ({
      constraint,
      depth,
      fieldDepth: fieldDepthOf(constraint),
      keys: new Set(),
      inner: new Map(),
      pending: [],
    }));
    for (const scope of scopes) {
      scope.keys = (scopes.find(({ constraint }) => constraint === scope.constraint.refer) ?? scope).keys;
    }
    this.scopes.push(...scopes);
    for (const { attribute } of constraints.flatMap(({ fields }) => fields).flatMap(({ paths }) => paths)) {
      if (attribute && !this.attributeTests.includes(attribute)) this.attributeTests.push(attribute);
    }
  }

  private openTarget(scope: Scope, element: OpenElement): void {
    const target = this.targets[this.targetCount++] ??= new Target();
    target.scope = scope;
    target.element = element;
    target.deepest = element.depth + scope.fieldDepth;
    target.isFaulty = false;
    for (let i = 0; i < scope.constraint.fields.length; i++) {
      target.keys[i] = undefined;
      target.counts[i] = 0;
    }
  }

  /** Gives the text of an element or an attribute to the fields that select it. */
  private matchFields(
    target: Target,
    element: OpenElement,
    lexical: LexicalValue | undefined,
    attribute: LexicalValue | undefined,
  ): void {
    const { fields, category } = target.scope.constraint;
    for (let i = 0; i < fields.length; i++) {
      if (!selects(fields[i].paths, target.element.depth, element, attribute)) continue;
      // A field does not see an attribute that a wildcard skips.
      if (attribute && !attribute.isAssessed) continue;
      if (++target.counts[i] === 2) this.fault(target, "3", i, "selects more than one node");
      else if (!attribute && !element.simpleType) {
        this.fault(target, "3", i, "selects an element without a simple type");
      } else if (!attribute && category === "key" && element.declaration?.isNillable) {
        this.fault(target, "4.2.3", i, "selects an element that is nillable");
      } else if (lexical?.type) {
        const { type, value, text } = lexical;
        target.texts[i] = text;
        target.keys[i] = value === undefined && quickCheckOf(type).textIsKey
          ? text
          : keyOf(value ?? type.parse(text, element.namespaces) as SimpleValue);
      } else if (lexical) target.isFaulty = true;
    }
  }

  private fault(target: Target, clause: string, field: number, problem: string): void {
    const { scope: { constraint }, element } = target;
    const { text } = constraint.fields[field];
    const description = `In the element ${element.name.lexical}, the field ${text} of ${
      describe(constraint)
    } ${problem}`;
    target.isFaulty = true;
    this.reporter.report(
      { code: `cvc-identity-constraint.${clause}`, description, expected: `one value for ${text}` },
      element,
    );
  }

  private closeTarget(target: Target): void {
    const { scope, element, keys, texts } = target;
    const { constraint } = scope;
    const { fields, category } = constraint;
    if (target.isFaulty) return;
    for (let i = 0; i < fields.length; i++) {
      if (keys[i] === undefined) return category === "key" ? this.fault(target, "4.2.1", i, "has no value") : undefined;
    }
    const key = fields.length === 1 ? keys[0]! : keys.slice(0, fields.length).join("\x02");
    const isKnown = scope.keys.has(key);
    if (isKnown === (category === "keyref")) {
      if (!isKnown) scope.keys.add(key);
      return;
    }
    const found = texts.slice(0, fields.length).join(", ");
    if (category === "keyref") return void scope.pending.push({ key, found, site: this.reporter.keep(element) });
    const code = `cvc-identity-constraint.${category === "key" ? "4.2.2" : "4.1"}`;
    const description = `The value ${quote(found)} of ${fieldsOf(constraint)} occurs twice, which ${
      describe(constraint)
    } forbids`;
    this.reporter.report({ code, description, found, expected: "a unique value" }, element);
  }

  private closeScopes(depth: number): void {
    const { scopes, reporter } = this;
    const ended = scopes.splice(scopes.findIndex((scope) => scope.depth === depth));
    for (const { constraint, keys, inner, pending } of ended) {
      for (const { key, found, site } of pending) {
        if (!keys.has(key) && !inner.get(key)) {
          const expected = `a value of ${describe(constraint.refer!)}`;
          const description = `The value ${quote(found)} of ${fieldsOf(constraint)} is not ${expected}, as ${
            describe(constraint)
          } requires`;
          reporter.reportAt({ code: "cvc-identity-constraint.4.3", description, found, expected }, site);
        }
        reporter.drop(site);
      }
      // The keys are passed up to the enclosing keyrefs, except for those in which two tables conflict (3.11.5).
      for (const outer of scopes) {
        if (outer.constraint.refer === constraint) {
          for (const key of keys) outer.inner.set(key, !outer.inner.has(key));
        }
      }
    }
  }
}

function fieldDepthOf({ fields }: IdentityConstraint): number {
  return Math.max(
    ...fields.flatMap(({ paths }) => paths).map(({ isDeep, steps }) => isDeep ? ANY_DEPTH : steps.length),
  );
}

function describe({ category, name }: IdentityConstraint): string {
  return `the ${category === "unique" ? "uniqueness constraint" : category} "${name.local}"`;
}

function fieldsOf({ fields }: IdentityConstraint): string {
  return fields.map(({ text }) => text).join(", ");
}
