import { ContentModel } from "../../../validation/content_models/content_model.ts";
import { attributesOf } from "../components/attributes.ts";
import type { Builder } from "../components/builder.ts";
import { namedGroup } from "../components/particles.ts";
import { selfReferences } from "../documents/definitions.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import { attributeExcess } from "./restriction.ts";
import { excessOf } from "./subsumption.ts";

/** Checks that a group which is redefined without a reference to itself restricts the original (Structures 4.2.4). */
export function checkRedefinition(group: XsdElement, builder: Builder): void {
  const old = group.redefines;
  const { schema } = builder;
  if (old) checkRedefinition(old, builder);
  if (!old || selfReferences(group).length > 0) return;
  const report = (excess: string | undefined): void => {
    if (excess) {
      group.report("src-redefine.6.2", `This must restrict the ${group.name.local} that it redefines, but ${excess}`);
    }
  };
  if (group.kind === "attributeGroup") {
    const own = attributesOf(group, builder);
    const base = attributesOf(old, builder);
    return builder.later("checks", () => report(attributeExcess(own, base, schema, group.allowsXsd10)));
  }
  const [own, base] = [group, old].map((each) =>
    new ContentModel({ min: 1, max: 1, term: namedGroup(each, builder)! }, undefined, schema.elements)
  );
  builder.later("checks", () => report(excessOf(own, base, group.allowsXsd10)));
}
