/** The record of a run as a report in the Schematron Validation Report Language (ISO/IEC 19757-3, annex D). */
import { exactPath } from "../../functions/nodes/paths.ts";
import { type Labels, SVRL_NAMESPACE } from "../../instructions/schematron/rule_book.ts";
import { groupedBy } from "../../model/collections/grouped.ts";
import { replay } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName, XML_LANG } from "../../model/names/qname.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { CheckRecord, Violation } from "./checker.ts";

type AttributeValues = Readonly<Record<string, string | undefined>>;

/** The labels of a finding, whether they are fixed or computed. */
export function labelsOf({ assertion, details }: Violation): Labels {
  const { id, flag = details.attribute("flag"), role = details.attribute("role") } = assertion;
  return { id, flag, role, severity: assertion.severity ?? details.attribute("severity") };
}

/** Lays the elements out by itself, since the serializer's indentation would add to the text of a message. */
class SvrlWriter {
  private readonly builder = new TreeBuilder(undefined).startDocument();
  private readonly namespaces = Namespaces.NONE.with("svrl", SVRL_NAMESPACE);
  private readonly names = new Map<string, QName>();

  report({ book, phase, documents, firings, violations }: CheckRecord): XdmNode {
    const firingsOf = groupedBy(firings, ({ pattern }) => pattern);
    const violationsOf = groupedBy(violations, ({ firing }) => firing);
    this.open("schematron-output", { title: book.title, schemaVersion: book.schemaVersion, phase });
    for (const [prefix, uri] of book.prefixes) this.line("ns-prefix-in-attribute-values", { prefix, uri });
    for (const pattern of book.patterns) {
      const uris = documents.get(pattern)?.flatMap(({ tree }) => tree.documentUri ?? []);
      if (!uris) continue;
      const { id, title: name, role, isGroup } = pattern;
      this.line(isGroup ? "active-group" : "active-pattern", {
        id,
        name,
        role,
        documents: uris.join(" ") || undefined,
      });
      for (const firing of firingsOf.get(pattern) ?? []) {
        const { id, context, role, flag } = firing.rule;
        this.line("fired-rule", { id, context, role, flag, document: firing.node.tree.documentUri });
        for (const violation of violationsOf.get(firing) ?? []) this.finding(violation);
      }
    }
    this.builder.text("\n");
    this.builder.endElement();
    return this.builder.finish();
  }

  private finding(violation: Violation): void {
    const { builder } = this;
    const { assertion: { kind, test, language }, details, subject } = violation;
    builder.text("\n  ");
    const attributes = { ...labelsOf(violation), location: exactPath(subject), test };
    this.open(kind === "assert" ? "failed-assert" : "successful-report", attributes);
    if (language !== undefined) builder.attribute(XML_LANG, language, 0);
    for (const { tree, row } of details.children()) {
      builder.text("\n    ");
      replay(tree, row, tree.after(row), this.namespaces, builder);
    }
    builder.text("\n  ");
    builder.endElement();
  }

  private line(local: string, attributes: AttributeValues): void {
    this.builder.text("\n  ");
    this.open(local, attributes);
    this.builder.endElement();
  }

  private open(local: string, attributes: AttributeValues): void {
    this.builder.startElement(this.nameOf(local, SVRL_NAMESPACE), this.namespaces);
    for (const name in attributes) {
      const value = attributes[name];
      if (value !== undefined) this.builder.attribute(this.nameOf(name, ""), value, 0);
    }
  }

  /** No element of SVRL has the local name of an attribute. */
  private nameOf(local: string, uri: string): QName {
    let name = this.names.get(local);
    if (!name) {
      name = new QName(uri, local, uri && "svrl");
      this.names.set(local, name);
    }
    return name;
  }
}

export function svrlOf(record: CheckRecord): XdmNode {
  return new SvrlWriter().report(record);
}
