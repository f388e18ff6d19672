import type { XsltError } from "../model/error.ts";
import type { StyleElement } from "./style_element.ts";

/**
 * One term of a content model: consecutive children that have one of some names. The name "%" stands for any
 * instruction or text.
 */
interface Particle {
  readonly names: readonly string[];
  readonly optional: boolean;
  readonly repeats: boolean;
}

const parsed = new Map<string, readonly Particle[]>();

function particlesOf(model: string): readonly Particle[] {
  let particles = parsed.get(model);
  if (particles) return particles;
  particles = model.split(" ").filter((text) => text !== "").map((text) => ({
    names: text.match(/[\w%#-]+/g)!,
    optional: /[?*%]$/.test(text),
    repeats: /[+*%]$/.test(text),
  }));
  parsed.set(model, particles);
  return particles;
}

function fits(child: StyleElement, { names }: Particle): boolean {
  if (names.includes("%") && child.isInstruction) return true;
  return child.isText ? names.includes("#text") : child.isXslt() && names.includes(child.name.local);
}

/** A way in which an element's children break its content model. */
export interface ContentFault {
  readonly error: XsltError;
  /** The child whose removal would cure the fault, if there is one. */
  readonly stray?: StyleElement;
}

/** The first way in which an element's children break its `contentModel`, if they do. */
export function checkContent(element: StyleElement, model: string): ContentFault | undefined {
  const { children } = element;
  const particles = particlesOf(model);
  let next = 0;
  for (let i = 0; i < particles.length; i++) {
    const particle = particles[i];
    const start = next;
    while (next < children.length && (next === start || particle.repeats) && fits(children[next], particle)) next++;
    if (next > start || particle.optional) continue;
    const expected = particle.names.map((name) => `xsl:${name}`).join(" or ");
    const found = children[next];
    if (!found) return { error: element.error("XTSE0010", `${element.name} must contain ${expected}`) };
    const error = found.error("XTSE0010", `Expected ${expected} in ${element.name}, but found ${nameOf(found)}`);
    return { error, stray: particles.some((each) => fits(found, each)) ? undefined : found };
  }
  if (next === children.length) return undefined;
  const child = children[next];
  // A misplaced xsl:param, xsl:sort or xsl:when is not stray, since dropping it would change the result.
  const isStray = !particles.some((particle) => fits(child, particle)) || children[next - 1].isXslt("otherwise");
  return { error: misplaced(child, element, particles), stray: isStray ? child : undefined };
}

function misplaced(child: StyleElement, element: StyleElement, particles: readonly Particle[]): XsltError {
  if (particles.length === 0) {
    return child.error("XTSE0260", `${element.name} must be empty, but contains ${nameOf(child)}`);
  }
  const where = particles.some((particle) => fits(child, particle)) ? "at this position in" : "in";
  return child.error("XTSE0010", `${child.isText ? "Text" : child.name} is not allowed ${where} ${element.name}`);
}

function nameOf(child: StyleElement): string {
  return child.isText ? "text" : String(child.name);
}
