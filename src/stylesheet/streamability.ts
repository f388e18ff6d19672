/** Runs the streamability analysis on the elements that are declared streamable, and reports its findings. */
import type { Location } from "../model/error.ts";
import type { Applicable } from "../instructions/components/accumulator.ts";
import type { AttributeSet } from "../instructions/components/attribute_set.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import { juteCode, XsltError } from "../model/error.ts";
import { describeAssessment } from "../streaming/analysis/assessment.ts";
import { Claim, type Claimant } from "../streaming/analysis/claims.ts";
import type { Guarantee } from "../streaming/analysis/guarantees.ts";
import { Findings } from "../streaming/analysis/scope.ts";
import { Unstreamable } from "../streaming/unstreamable.ts";
import type { Declaration } from "./declaration.ts";
import type { StyleElement } from "./style_element.ts";

/** An element and those under it, in document order, each with how deep it is. */
function withDescendants(element: StyleElement, depth = 0): [StyleElement, number][] {
  const children = element.children.filter((child) => !child.isText);
  return [[element, depth], ...children.flatMap((child) => withDescendants(child, depth + 1))];
}

function startsBy({ location: start }: StyleElement, { line = 0, column = 0 }: Location): boolean {
  return ((start.line ?? 0) - line || (start.column ?? 0) - column) <= 0;
}

function nameOf(element: StyleElement): string {
  return element.isXslt() ? `xsl:${element.name.local}` : `<${element.name}>`;
}

/**
 * Checks a construct, if it is declared streamable. One that is not guaranteed-streamable is the error XTSE3430. With
 * the `streamingFallback` option it is a warning, and then all its claimants run in memory.
 * @param heading What messages call the construct.
 * @param claimants What declares it streamable: itself, or the modes of a template rule.
 */
export function checkStreamability(
  element: StyleElement,
  heading: string,
  claimants: readonly Claimant[],
  guarantee: Guarantee,
): void {
  const claims = claimants.flatMap((claimant) => Claim.of(claimant) ?? []);
  if (claims.length === 0) return;
  const elements = withDescendants(element);
  const findings = new Findings(new Set(elements.map(([{ location }]) => location)));
  const notes = element.package.streamability;
  const title = `${heading} (line ${element.location.line})`;
  try {
    const [compatible] = elements.find(([each]) => each.isInstruction && each.standard.backwardsCompatible) ?? [];
    if (compatible) throw new Unstreamable("an instruction has XSLT 1.0 behaviour (XSLT 3.9.1)", compatible.location);
    notes.push(`${title}: ${describeAssessment(guarantee(findings))}`);
  } catch (error) {
    if (!(error instanceof Unstreamable)) throw error;
    const location = error.location ?? element.location;
    const [culprit] = elements.findLast(([each]) => startsBy(each, location)) ?? [element];
    const reason = `in ${nameOf(culprit)} on line ${location.line}, ${error.reason}`;
    notes.push(`${title}: roaming, free-ranging`);
    return reject(element, claims, `The ${heading} is not streamable: ${reason}`, location);
  }
  for (const [each, depth] of elements.slice(1)) {
    const assessment = findings.instructions.get(each.location);
    if (!assessment) continue;
    notes.push(`${"  ".repeat(depth)}${nameOf(each)} (line ${each.location.line}): ${describeAssessment(assessment)}`);
  }
  if (findings.reasonNotToStream) {
    return fallBack(element, claims, `The ${heading} cannot be streamed: ${findings.reasonNotToStream}`);
  }
  const note = (): void => void notes.push(`${title} runs in memory, since what it calls does`);
  for (const claim of claims) for (const other of findings.requiredClaims) claim.relyOn(other, note);
}

function reject(element: StyleElement, claims: readonly Claim[], description: string, location: Location): void {
  if (element.package.settings.streamingFallback === false) throw new XsltError("XTSE3430", description, { location });
  fallBack(element, claims, description, location);
}

function fallBack(
  element: StyleElement,
  claims: readonly Claim[],
  description: string,
  location = element.location,
): void {
  const warning = new XsltError(juteCode("streaming"), `${description}. It runs in memory`, { location });
  element.module.diagnostics.warn(warning);
  element.package.streamability.push(`  ${warning.description}`);
  for (const claim of claims) claim.withdraw();
}

/** A document is streamed only if the accumulators that apply to it can be. */
export function relyOnAccumulators(element: StyleElement, claimant: Claimant, applicable: Applicable): void {
  const claim = Claim.of(claimant);
  const { accumulators, streamability: notes } = element.package;
  if (!claim) return;
  const title = `${nameOf(element)} (line ${element.location.line})`;
  for (const accumulator of applicable === "all" ? accumulators.values() : applicable) {
    const other = Claim.of(accumulator);
    const name = `the accumulator ${accumulator.name}`;
    if (other) claim.relyOn(other, () => notes.push(`${title} runs in memory, since ${name} does`));
    else fallBack(element, [claim], `${title} uses ${name}, which is not declared with streamable="yes"`);
  }
}

/**
 * Checks that an overriding function or attribute set has the streamability of the original, since the code of the used
 * package was analysed with the original.
 */
export function checkOverride(element: Declaration, overriding: UserFunction | AttributeSet): void {
  const original = element.original && Claim.of(element.original.implementation as Claimant);
  const own = Claim.of(overriding);
  if (!original) return;
  if (own && own.category === original.category) return original.relyOn(own);
  const description = `The ${element.component} must have the streamability of the one that it overrides`;
  reject(element, [original], description, element.location);
}
