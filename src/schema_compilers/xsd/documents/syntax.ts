/** Checks a schema document against the grammar, so that what reads it afterwards need not. */
import { quote } from "../../../model/error.ts";
import { isNCName } from "../../../model/names/name_syntax.ts";
import { XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { XML_LANG } from "../../../model/names/qname.ts";
import { didYouMean } from "../../../model/suggestion.ts";
import { TEXT } from "../../../model/tree/columns.ts";
import { isWhitespace, tokens, trim } from "../../../model/whitespace.ts";
import { describeNamespace, listOf } from "../../../validation/xsd/components/wording.ts";
import { GRAMMAR } from "./grammar.ts";
import type { XsdElement } from "./xsd_element.ts";

/** The form of an attribute's value: returns what was expected, or undefined if the value has the form. */
type Form = (value: string, element: XsdElement) => string | undefined;

function oneOf(...words: string[]): Form {
  return (value) => words.includes(value) ? undefined : listOf(words.map(quote));
}

function matching(pattern: RegExp, expected: string): Form {
  return (value) => pattern.test(value) ? undefined : expected;
}

function derivations(...words: string[]): Form {
  return (value) =>
    value === "#all" || tokens(value).every((word) => words.includes(word))
      ? undefined
      : `"#all", or a list of ${listOf(words)}`;
}

function qnames(...keywords: string[]): Form {
  return (value, element) =>
    tokens(value).every((token) => keywords.includes(token) || element.resolve(token))
      ? undefined
      : `a list of ${listOf(["QNames whose prefixes are declared", ...keywords])}`;
}

function makeForms(): Record<string, Form> {
  const name: Form = (value) => isNCName(value) ? undefined : "a name without a colon";
  const size = matching(/^(\+?\d+|-0+)$/, "a whole number that is not negative");
  const listed = "(##targetNamespace|##local|(?!##)\\S+)";
  return {
    name,
    id: name,
    size,
    minOccurs: size,
    maxOccurs: matching(/^(\+?\d+|-0+|unbounded)$/, 'a whole number that is not negative, or "unbounded"'),
    positive: matching(/^\+?0*[1-9]\d*$/, "a whole number above zero"),
    bit: matching(/^\+?0*[01]$/, "0 or 1"),
    uri(value, element) {
      const attribute = element.kind === "import" ? "namespace" : "targetNamespace";
      const description = `The attribute ${attribute} of ${element} is empty; for no namespace, leave it out`;
      if (value === "") element.tolerate("s4s-att-invalid-value", description, "It is ignored", attribute);
      return undefined;
    },
    boolean: oneOf("true", "false", "1", "0"),
    form: oneOf("qualified", "unqualified"),
    use: oneOf("optional", "required", "prohibited"),
    mode: oneOf("none", "interleave", "suffix"),
    defaultMode: oneOf("interleave", "suffix"),
    processContents: oneOf("strict", "lax", "skip"),
    whiteSpace: oneOf("preserve", "replace", "collapse"),
    derivations: derivations("extension", "restriction"),
    block: derivations("extension", "restriction", "substitution"),
    final: derivations("extension", "restriction", "list", "union"),
    qname: (value, element) => element.resolve(value) ? undefined : "a QName whose prefix is declared",
    qnames: qnames(),
    elementNames: qnames("##defined", "##definedSibling"),
    attributeNames: qnames("##defined"),
    namespaces: matching(
      new RegExp(`^(##any|##other|(${listed}( |$))*)$`),
      "##any, ##other, or a list of URIs, ##targetNamespace and ##local",
    ),
    notNamespace: matching(new RegExp(`^(${listed}( |$))+$`), "a list of URIs, ##targetNamespace and ##local"),
  };
}

/** A position among the children of an element. `roles` gives the role of each kind of element that may stand there. */
interface Slot {
  readonly roles: ReadonlyMap<string, string>;
  readonly isOptional: boolean;
  readonly isRepeated: boolean;
}

interface Rule {
  readonly attributes: ReadonlyMap<string, { readonly form: Form | undefined; readonly isRequired: boolean }>;
  readonly alternatives: readonly (readonly Slot[])[];
}

function parseSlot(text: string): Slot {
  const roles = text.replace(/[?*+]$/, "").split("|").map((role) => [role.split(".")[0], role] as const);
  return { roles: new Map(roles), isOptional: /[?*]$/.test(text), isRepeated: /[*+]$/.test(text) };
}

/** The checker of the documents of one compilation. */
export class SyntaxChecker {
  private readonly forms = makeForms();
  private readonly rules = new Map<string, Rule>();
  private ids = new Set<string>();

  check(root: XsdElement): void {
    this.ids = new Set();
    this.element(root, "schema");
  }

  private rule(role: string): Rule {
    let rule = this.rules.get(role);
    if (!rule) {
      const [attributes, children = ""] = GRAMMAR[role];
      const isFree = role === "appinfo" || role === "documentation";
      rule = {
        attributes: new Map(
          tokens(isFree ? attributes : `id ${attributes}`).map((entry) => {
            const [name, form] = entry.replace("!", "").split("=");
            return [name, { form: this.forms[form ?? name], isRequired: entry.includes("!") }];
          }),
        ),
        alternatives: children.split("/").map((slots) => tokens(slots).map(parseSlot)),
      };
      this.rules.set(role, rule);
    }
    return rule;
  }

  private element(element: XsdElement, role: string): void {
    const rule = this.rule(role);
    this.attributes(element, rule);
    if (role === "appinfo" || role === "documentation") return;
    const text = element.node.children().find((child) => child.kind === TEXT && !isWhitespace(child.stringValue));
    if (text) element.report("s4s-elt-character", `${element} cannot hold the text ${quote(trim(text.stringValue))}`);
    let children = element.allChildren.filter((child) => {
      const { uri } = child.node.name;
      return uri === XS_NAMESPACE ||
        child.report("s4s-elt-schema-ns", `${child} is in ${describeNamespace(uri)}; expected "${XS_NAMESPACE}"`);
    });
    if (role !== "annotation" && children[0]?.kind === "annotation") {
      this.element(children[0], "annotation");
      children = children.slice(1);
    }
    const fits = (slots: readonly Slot[]): boolean => slots[0]?.roles.has(children[0]?.kind);
    this.children(element, children, rule.alternatives.find(fits) ?? rule.alternatives.at(-1)!, rule);
  }

  private attributes(element: XsdElement, { attributes }: Rule): void {
    for (const { name } of element.node.attributes()) {
      const value = element.required(name.key);
      const entry = attributes.get(name.key);
      const expected = name.key === XML_LANG.key && !/^([a-z]{1,8}(-[a-z\d]{1,8})*)?$/i.test(value)
        ? "a language code"
        : entry?.form?.(value, element);
      if (expected) {
        element.report(
          "s4s-att-invalid-value",
          `The attribute ${name} of ${element} is ${quote(value)}; expected ${expected}`,
          name.key,
        );
      } else if (!entry && (name.uri === "" || name.uri === XS_NAMESPACE)) {
        const hint = didYouMean(name.lexical, attributes.keys());
        element.report(
          "s4s-att-not-allowed",
          `${element} cannot have the attribute ${name.lexical} here${hint}`,
          name.key,
        );
      } else if (name.key === "id" && this.ids.size === this.ids.add(value).size) {
        element.report("cvc-id.2", `Another element has the id ${quote(value)} already`, "id");
      }
    }
    for (const [name, { isRequired }] of attributes) {
      if (isRequired && !element.has(name)) {
        element.report("s4s-att-must-appear", `${element} needs the attribute ${name}`);
      }
    }
  }

  private children(parent: XsdElement, children: readonly XsdElement[], slots: readonly Slot[], rule: Rule): void {
    // The index of the first slot that can take another child, and whether that slot already has one.
    let next = 0;
    let isFilled = false;
    const required = (): number =>
      slots.findIndex((slot, i) => i >= next && !slot.isOptional && !(i === next && isFilled));
    const kindsIn = (some: readonly Slot[]): string[] => some.flatMap(({ roles }) => [...roles.keys()]);
    for (const child of children) {
      const open = slots.slice(next, required() + 1 || undefined);
      const offset = open.findIndex(({ roles }) => roles.has(child.kind));
      if (offset >= 0) {
        this.element(child, open[offset].roles.get(child.kind)!);
        isFilled = open[offset].isRepeated;
        next += offset + (isFilled ? 0 : 1);
      } else if (child.kind === "annotation" && parent.kind === "schema") this.element(child, "annotation");
      else {
        const kinds = kindsIn(child === children[0] && rule.alternatives.length > 1 ? rule.alternatives.flat() : open);
        const hint = kindsIn(slots).includes(child.kind) ? "" : didYouMean(child.kind, kinds);
        const expected = listOf([...new Set(kinds)]) || `the end of ${parent}`;
        return child.report(
          "s4s-elt-invalid-content",
          `${child} is not allowed here in ${parent}; expected ${expected}${hint}`,
        );
      }
    }
    const missing = slots[required()];
    if (missing) parent.report("s4s-elt-must-match", `${parent} ends too soon; expected ${listOf(kindsIn([missing]))}`);
  }
}
