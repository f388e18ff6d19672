import type { Segment } from "../../../xml/segments.ts";
import type { Sink } from "../../../model/events/sink.ts";
import { ATTRIBUTE } from "../../../model/tree/columns.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import { locationOf } from "../../../model/tree/node_properties.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import type { Schema } from "../components/schema.ts";
import { sendRows } from "./trees.ts";
import { Validator, type ValidatorOptions } from "./validator.ts";

/** Validates a document that comes as segments. */
export class SegmentValidator {
  declare private readonly validator: Validator;
  private tree: Tree | undefined = undefined;

  constructor(
    schema: Schema,
    options: Pick<ValidatorOptions, "mode" | "root" | "onError" | "baseUri" | "isEntity">,
    next?: Sink,
  ) {
    this.validator = new Validator(schema, {
      isDocument: true,
      locate: (row) => locationOf(new XdmNode(this.tree!, row)),
      isEntity: (name) => this.tree!.details?.unparsedEntities?.has(name) ?? false,
      ...options,
    }, next);
  }

  /** The path of the innermost open element. */
  get path(): string {
    return this.validator.path;
  }

  validate({ tree, first, open }: Segment): void {
    const { validator } = this;
    const { root, parents } = tree;
    this.tree = tree;
    // The copied ancestors at the start of a segment end with the innermost open element, or with one of its
    // attributes.
    let innermost = first - 1;
    if (innermost !== root && tree.kind(innermost) === ATTRIBUTE) innermost = parents[innermost];
    innermost = sendRows(tree, first, tree.after(root), innermost, validator);
    for (; innermost !== Math.max(open, root); innermost = parents[innermost]) validator.endElement();
    if (open < 0) validator.finish();
    else validator.settle();
  }
}
