/** `xsl:merge` and its parts (XSLT 15). */
import type { Expression } from "../../../expressions/expression.ts";
import { Merge } from "../../../instructions/control/merge.ts";
import type { MergeSource } from "../../../instructions/control/merge_source.ts";
import type { SourceReading } from "../../../instructions/control/source_document.ts";
import { isNCName } from "../../../model/names/name_syntax.ts";
import { FN_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { QName } from "../../../model/names/qname.ts";
import { mergeSource } from "../../../streaming/analysis/guarantees.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { checkStreamability, relyOnAccumulators } from "../../streamability.ts";
import { Clause, StyleElement } from "../../style_element.ts";
import { SortElement } from "./sort.ts";
import { readSourceReading } from "./source_document.ts";

/** `xsl:merge`. */
export class MergeElement extends StyleElement {
  override get contentModel(): string {
    return "merge-source+ merge-action fallback*";
  }

  private get sources(): MergeSourceElement[] {
    return this.childrenNamed("merge-source");
  }

  override validate(): void {
    const { sources } = this;
    for (const source of sources) {
      const { sourceName } = source;
      if (sourceName !== undefined && sources.find((other) => other.sourceName === sourceName) !== source) {
        throw source.error("XTSE3190", `Another xsl:merge-source is named "${sourceName}"`);
      }
      if (source.children.length !== sources[0].children.length) {
        throw source.error("XTSE2200", "Every xsl:merge-source must have the same number of xsl:merge-key children");
      }
    }
  }

  override compile(): Expression {
    return new Merge(this.sources.map((source) => source.source()), this.childrenNamed("merge-action")[0].compile());
  }
}

/** `xsl:merge-source`. */
export class MergeSourceElement extends Clause {
  sourceName: string | undefined;
  private anchors: Expression | undefined;
  private reading: SourceReading | undefined;
  private select!: Expression;
  private needsSorting = false;

  override get contentModel(): string {
    return "merge-key+";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const name = attributes.optional("name");
    if (name && !isNCName(name.token())) throw name.invalid("an NCName");
    this.sourceName = name?.token();
    this.select = attributes.required("select").expression();
    this.needsSorting = attributes.optional("sort-before-merge")?.boolean() ?? false;
    const uris = attributes.optional("for-each-source");
    const items = attributes.optional("for-each-item");
    if (uris && items) throw this.error("XTSE3195", `${this.name} cannot have both for-each-item and for-each-source`);
    this.anchors = (uris ?? items)?.expression();
    this.reading = uris && readSourceReading(this);
    if (uris) return;
    for (const local of ["use-accumulators", "streamable", "validation", "type"]) {
      const attribute = attributes.optional(local);
      if (!attribute || (local === "streamable" && !attribute.boolean())) continue;
      throw attribute.error(
        local === "validation" || local === "type" ? "XTSE0020" : "XTSE3195",
        `The ${local} attribute needs for-each-source`,
      );
    }
  }

  source(): MergeSource {
    const { sourceName: name, anchors, reading, needsSorting, location } = this;
    const keys = this.childrenNamed<MergeKeyElement>("merge-key").map((key) => key.sortKey());
    const select = reading?.streamable ? this.streamedSelection(reading) : this.select;
    return { name, anchors, reading, select, keys, needsSorting, location };
  }

  /**
   * The selection of a merge source that is declared streamable. It gives snapshots, whether or not it is streamed
   * (section 15.4).
   */
  private streamedSelection(reading: SourceReading): Expression {
    const { site, select } = this;
    checkStreamability(this, "xsl:merge-source", [reading], mergeSource(select, this.needsSorting));
    relyOnAccumulators(this, reading, reading.applicable);
    return site.functions.find(new QName(FN_NAMESPACE, "snapshot"), 1)!.call([select], site).at(this.location);
  }
}

/** `xsl:merge-key`. */
export class MergeKeyElement extends SortElement {}

/** `xsl:merge-action`. */
export class MergeActionElement extends Clause {}
