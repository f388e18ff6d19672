/** `xs:key`, `xs:unique` and `xs:keyref` (Structures 3.11.4), checked as the elements pass. */
import { quote } from "../../../model/error.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { IdentityConstraint, IdentityPath } from "../components/declarations.ts";
import { quickCheckOf } from "../values/quick_check.ts";
import { keyOf, type SimpleValue } from "../values/value_space.ts";
import { type CandidateConstraint, ConstraintIndex } from "./constraint_index.ts";
import { KeyTable } from "./key_table.ts";
import type { OpenElement } from "./open_element.ts";
import type { LexicalValue } from "./lexical_value.ts";
import type { Reporter, Site } from "./reporter.ts";

/** An element that declares identity constraints, while it is open. */
interface Scope {
  readonly index: ConstraintIndex;
  readonly depth: number;
  /** For each key or unique that has selected an element, the key sequences found so far. */
  readonly keys: Map<IdentityConstraint | undefined, Set<string>>;
  /** The references whose key had not been seen when they occurred. */
  readonly pending: { keyref: IdentityConstraint; key: string; found: string; site: Site }[];
}

/** An element that a selector picked, while its fields are gathered. The objects are reused. */
class Target {
  declare scope: Scope;
  declare constraint: IdentityConstraint;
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
  /** By depth, the keys that the children of an open element have passed up for the keyrefs around them. */
  private readonly tables: (Map<IdentityConstraint | undefined, KeyTable> | undefined)[] = [];

  constructor(private readonly reporter: Reporter) {}

  /** Whether a field could select one of the attributes that an element has by default. */
  wantsAttributes({ complexType, declaration }: OpenElement): boolean {
    const defaulted = complexType?.defaulted;
    if (defaulted === undefined || defaulted.length === 0) return false;
    if (declaration !== undefined && declaration.constraints.length > 0) return true;
    for (let i = 0; i < defaulted.length; i++) if (this.maySelect(defaulted[i].name)) return true;
    return false;
  }

  private maySelect(attribute: QName): boolean {
    for (let i = 0; i < this.scopes.length; i++) {
      const tests = this.scopes[i].index.attributeTests;
      for (let j = 0; j < tests.length; j++) if (tests[j].matches(attribute)) return true;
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
    if (constraints !== undefined && constraints.length > 0) {
      scopes.push({ index: ConstraintIndex.of(constraints), depth: element.depth, keys: new Map(), pending: [] });
    }
    for (let i = 0; i < scopes.length; i++) {
      const candidates = scopes[i].index.candidates(element.name);
      for (let j = 0; j < candidates.length; j++) {
        if (selects(candidates[j].paths, scopes[i].depth, element)) this.openTarget(scopes[i], candidates[j], element);
      }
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
    const { depth } = element;
    const scope = scopes.length > 0 && scopes[scopes.length - 1].depth === depth ? scopes.pop() : undefined;
    if (scope !== undefined || (depth < this.tables.length && this.tables[depth])) this.closeTables(scope, depth);
  }

  private openTarget(scope: Scope, { constraint, fieldDepth }: CandidateConstraint, element: OpenElement): void {
    const target = this.targets[this.targetCount++] ??= new Target();
    target.scope = scope;
    target.constraint = constraint;
    target.element = element;
    target.deepest = element.depth + fieldDepth;
    target.isFaulty = false;
    for (let i = 0; i < constraint.fields.length; i++) {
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
    const { fields, category } = target.constraint;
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
    const { constraint, element } = target;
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
    const { scope, constraint, element, keys, texts } = target;
    const { fields, category } = constraint;
    if (target.isFaulty) return;
    for (let i = 0; i < fields.length; i++) {
      if (keys[i] === undefined) return category === "key" ? this.fault(target, "4.2.1", i, "has no value") : undefined;
    }
    const key = fields.length === 1 ? keys[0]! : keys.slice(0, fields.length).join("\x02");
    const known = scope.keys.get(constraint.refer ?? constraint);
    const isKnown = known?.has(key) ?? false;
    if (isKnown === (category === "keyref")) {
      if (known === undefined) scope.keys.set(constraint, new Set([key]));
      else if (!isKnown) known.add(key);
      return;
    }
    const found = texts.slice(0, fields.length).join(", ");
    if (category === "keyref") {
      return void scope.pending.push({ keyref: constraint, key, found, site: this.reporter.keep(element) });
    }
    const code = `cvc-identity-constraint.${category === "key" ? "4.2.2" : "4.1"}`;
    const description = `The value ${quote(found)} of ${fieldsOf(constraint)} occurs twice, which ${
      describe(constraint)
    } forbids`;
    this.reporter.report({ code, description, found, expected: "a unique value" }, element);
  }

  /** Ends an element that has a scope or keys from its children: checks its keyrefs, and passes its keys up. */
  private closeTables(scope: Scope | undefined, depth: number): void {
    const { scopes, tables, reporter } = this;
    const finished: Scope["keys"] = scope?.keys ?? new Map();
    for (const [constraint, table] of tables[depth] ?? []) {
      finished.set(constraint, table.finish(finished.get(constraint)));
    }
    tables[depth] = undefined;
    for (const { keyref, key, found, site } of scope?.pending ?? []) {
      if (!finished.get(keyref.refer)?.has(key)) {
        const expected = `a value of ${describe(keyref.refer!)}`;
        const description = `The value ${quote(found)} of ${fieldsOf(keyref)} is not ${expected}, as ${
          describe(keyref)
        } requires`;
        reporter.reportAt({ code: "cvc-identity-constraint.4.3", description, found, expected }, site);
      }
      reporter.drop(site);
    }
    for (const [constraint, keys] of finished) {
      if (!scopes.some(({ index }) => index.referred.has(constraint))) continue;
      const outer = tables[depth - 1] ??= new Map();
      const table = outer.get(constraint);
      if (table) table.addChild(keys);
      else outer.set(constraint, new KeyTable(keys));
    }
  }
}

function describe({ category, name }: IdentityConstraint): string {
  return `the ${category === "unique" ? "uniqueness constraint" : category} "${name.local}"`;
}

function fieldsOf({ fields }: IdentityConstraint): string {
  return fields.map(({ text }) => text).join(", ");
}
