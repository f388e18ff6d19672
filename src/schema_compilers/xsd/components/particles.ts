/** Particles and model groups (Structures 3.7.2, 3.8.2 and 3.9.2). */
import { juteCode } from "../../../model/error.ts";
import type { Term } from "../../../validation/content_models/content_model.ts";
import { ModelGroup, type Particle } from "../../../validation/content_models/particle.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { isNamed, isReference } from "./declaring.ts";
import { elementNamed, elementOf } from "./elements.ts";
import { wildcardOf } from "./wildcards.ts";

/** Groups that each refer to the next one twice double in size at every step, so the number of particles is limited. */
const MOST_PARTICLES = 1_000_000;
const OF_DECLARATION = ["type", "default", "fixed", "nillable", "block", "form", "targetNamespace"];

export function isAll(term: Particle<Term>["term"]): term is ModelGroup<Term> {
  return term instanceof ModelGroup && term.compositor === "all";
}

function termOf(element: XsdElement, builder: Builder): Particle<Term>["term"] | undefined {
  switch (element.kind) {
    case "any":
      return wildcardOf(element);
    case "element":
      if (isReference(element, OF_DECLARATION, "src-element.2")) {
        return elementNamed(element.names("ref")[0], element, "ref", builder);
      }
      return isNamed(element, "src-element.2.1") ? elementOf(element, builder) : undefined;
    case "group": {
      const definition = builder.definitions.resolve("group", element, "ref");
      return definition && namedGroup(definition, builder);
    }
    default:
      return modelGroupOf(element, builder);
  }
}

/** The particle that an element stands for; undefined if it cannot occur, and after an error. */
export function particleOf(element: XsdElement, builder: Builder): Particle<Term> | undefined {
  const most = element.get("maxOccurs") ?? "1";
  const term = termOf(element, builder);
  const min = Number(element.get("minOccurs") ?? 1) + 0;
  const max = most === "unbounded" ? Infinity : Number(most);
  if (min > max) {
    return element.report(
      "p-props-correct.2.1",
      `minOccurs is ${min}, which is more than maxOccurs, ${max}`,
      "minOccurs",
    );
  }
  if (term && isAll(term) && max > 1) {
    return element.report("cos-all-limited.1.2", "An all group cannot be repeated", "maxOccurs");
  }
  return term && max > 0 ? { min, max, term } : undefined;
}

function modelGroupOf(element: XsdElement, builder: Builder): ModelGroup<Term> {
  const compositor = element.kind as ModelGroup<Term>["compositor"];
  const particles = element.children().flatMap((child) => {
    const particle = particleOf(child, builder);
    if (!particle || !(particle.term instanceof ModelGroup) || (compositor !== "all" && !isAll(particle.term))) {
      return particle ?? [];
    }
    if (compositor === "all" && isAll(particle.term) && particle.min === 1) return particle.term.particles;
    const rule = compositor === "all"
      ? "hold only other all groups, each exactly once"
      : "not be inside a sequence or a choice";
    return child.report("cos-all-limited", `An all group may ${rule}`) ?? [];
  });
  const group = new ModelGroup(compositor, particles);
  if (group.size <= MOST_PARTICLES) return group;
  return element.report(
    juteCode("limit"),
    `With its groups written out, this has more than ${MOST_PARTICLES} particles`,
  ) ?? new ModelGroup(compositor, []);
}

/** The model group that a global `xs:group` names; undefined if it holds itself. */
export function namedGroup(definition: XsdElement, builder: Builder): ModelGroup<Term> | undefined {
  return builder.once(definition, "mg-props-correct.2", () => modelGroupOf(definition.child()!, builder));
}
