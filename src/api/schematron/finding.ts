import { readablePath } from "../../functions/nodes/paths.ts";
import type { Labels } from "../../instructions/schematron/rule_book.ts";
import type { Violation } from "../../invocation/schematron/checker.ts";
import { labelsOf } from "../../invocation/schematron/svrl.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { locationOf } from "../../model/tree/node_properties.ts";
import { collapse } from "../../model/whitespace.ts";
import { XmlNode } from "../values/xml_node.ts";

/** How much a {@linkcode Finding} matters. Only an error makes a document invalid. */
export type Severity = "error" | "warning" | "info";

/** A diagnostic or a property of a {@linkcode Finding}. */
export interface FindingNote {
  /** The `id` of the `diagnostic` or `property` element. */
  readonly id: string;
  /** Its text, with the values filled in and the whitespace normalized. */
  readonly text: string;
  /** Its `role`, if it has one. */
  readonly role?: string;
  /** The `scheme` of a property, if it has one. */
  readonly scheme?: string;
  /** The `xml:lang` that is in scope for it, if there is one. */
  readonly language?: string;
}

function severityOf({ severity, flag, role }: Labels): Severity | undefined {
  for (const label of [severity, flag, role]) {
    const word = label?.trim().toLowerCase() ?? "";
    if (/^(error|fatal)$/.test(word)) return "error";
    if (/^(warn|warning|nonfatal)$/.test(word)) return "warning";
    if (/^(info|information|informational)$/.test(word)) return "info";
  }
}

function notesIn(references: readonly XdmNode[], kind: "diagnostic" | "property"): FindingNote[] {
  return references.filter(({ name }) => name.local === `${kind}-reference`).map((reference) => {
    const [text] = reference.children();
    const optional = Object.entries({
      role: reference.attribute("role"),
      scheme: reference.attribute("scheme"),
      language: text.attributes().find(({ name }) => name.lexical === "xml:lang")?.stringValue,
    }).filter(([, value]) => value !== undefined);
    return { id: reference.attribute(kind) ?? "", text: collapse(text.stringValue), ...Object.fromEntries(optional) };
  });
}

/** An `assert` whose test is false at some node, or a `report` whose test is true. As JSON it has all but `node`. */
export class Finding {
  /** Which of the two it is. */
  declare readonly kind: "assert" | "report";
  /** The `id` of the assertion. */
  declare readonly id: string | undefined;
  /** The `flag` of the assertion. */
  declare readonly flag: string | undefined;
  /** The `role` of the assertion. */
  declare readonly role: string | undefined;
  /** From the first of `severity`, `flag` and `role` that names one, on the assertion and then on its rule; else "error". */
  declare readonly severity: Severity;
  /** The test, as it is written. */
  declare readonly test: string;
  /** The message, with the values filled in and the whitespace normalized. */
  declare readonly description: string;
  /** The diagnostics that the assertion names. */
  declare readonly diagnostics: readonly FindingNote[];
  /** The properties that the assertion names. */
  declare readonly properties: readonly FindingNote[];
  /** The path of the node, such as `/shop/order[2]/@id`. */
  declare readonly path: string;
  /** The URI of the document that the node is in. */
  declare readonly module: string | undefined;
  /** The line of the node, counted from 1; undefined if it was not parsed from text. */
  declare readonly line: number | undefined;
  /** The column of the node, counted from 1. */
  declare readonly column: number | undefined;
  readonly #node: XmlNode;

  /** @internal */
  constructor(violation: Violation) {
    const { assertion, details, subject, firing } = violation;
    const labels = labelsOf(violation);
    const content = details.children();
    const { module, line, column } = locationOf(subject);
    this.kind = assertion.kind;
    this.id = labels.id;
    this.flag = labels.flag;
    this.role = labels.role;
    this.severity = severityOf(labels) ?? severityOf(firing.rule) ?? "error";
    this.test = assertion.test;
    this.description = collapse(content[content.length - 1].stringValue);
    this.diagnostics = notesIn(content, "diagnostic");
    this.properties = notesIn(content, "property");
    this.path = readablePath(subject);
    this.module = module;
    this.line = line;
    this.column = column;
    this.#node = new XmlNode(subject);
  }

  /** The node that it is about: the `subject` if there is one, and otherwise the context of the rule. */
  get node(): XmlNode {
    return this.#node;
  }
}
