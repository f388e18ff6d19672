/** Where the elements that can be declared streamable meet the analysis, and where its findings are reported. */
import type { Location } from "../model/error.ts";
import type { Applicable } from "../instructions/components/accumulator.ts";
import type { AttributeSet } from "../instructions/components/attribute_set.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import { juteCode, XsltError } from "../model/error.ts";
import { describeAssessment, Unstreamable } from "../streaming/analysis/assessment.ts";
import { Claim, type Claimant } from "../streaming/analysis/claims.ts";
import type { Guarantee } from "../streaming/analysis/guarantees.ts";
import { Survey } from "../streaming/analysis/scope.ts";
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
 * Checks a construct that is declared streamable, if it is. One that is not guaranteed to be is XTSE3430, or with the
 * `streamingFallback` option a warning, and then all that it is declared for runs in memory.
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
  const elements = withDescendants(element), survey = new Survey(new Set(elements.map(([{ location }]) => location)));
  const notes = element.package.streamability, title = `${heading} (line ${element.location.line})`;
  try {
    const [compatible] = elements.find(([each]) => each.isInstruction && each.standard.backwardsCompatible) ?? [];
    if (compatible) throw new Unstreamable("an instruction has XSLT 1.0 behaviour (XSLT 3.9.1)", compatible.location);
    notes.push(`${title}: ${describeAssessment(guarantee(survey))}`);
  } catch (error) {
    if (!(error instanceof Unstreamable)) throw error;
    const location = error.location ?? element.location;
    const [culprit] = elements.findLast(([each]) => startsBy(each, location)) ?? [element];
    const reason = `in ${nameOf(culprit)} on line ${location.line}, ${error.reason}`;
    notes.push(`${title}: roaming, free-ranging: ${reason}`);
    return reject(element, claims, `The ${heading} is not streamable: ${reason}`, location);
  }
  for (const [each, depth] of elements.slice(1)) {
    const assessment = survey.instructions.get(each.location);
    if (!assessment) continue;
    notes.push(`${"  ".repeat(depth)}${nameOf(each)} (line ${each.location.line}): ${describeAssessment(assessment)}`);
  }
  const runsInMemory = (reason: string): void => void notes.push(`${title} runs in memory: ${reason}`);
  if (survey.doubt) runsInMemory(survey.doubt);
  for (const claim of claims) {
    if (survey.doubt) claim.withdraw();
    for (const other of survey.reliances) claim.relyOn(other, () => runsInMemory("what it calls is not streamable"));
  }
}

function reject(element: StyleElement, claims: readonly Claim[], description: string, location: Location): void {
  if (element.package.settings.streamingFallback === false) throw new XsltError("XTSE3430", description, { location });
  element.module.diagnostics.warn(
    new XsltError(juteCode("streaming"), `${description}. It runs in memory`, { location }),
  );
  for (const claim of claims) claim.withdraw();
}

/** A document is streamed only if the accumulators that apply to it, and are declared streamable, can be. */
export function relyOnAccumulators(element: StyleElement, claimant: Claimant, applicable: Applicable): void {
  const claim = Claim.of(claimant);
  if (!claim) return;
  for (const accumulator of applicable === "all" ? element.package.accumulators.values() : applicable) {
    const other = Claim.of(accumulator), note = `${nameOf(element)} (line ${element.location.line}) runs in memory`;
    if (other) {
      claim.relyOn(other, () => element.package.streamability.push(`${note}: ${accumulator.name} is not streamable`));
    }
  }
}

/** The code of a used package was analysed with the function or attribute set that this declaration overrides. */
export function checkOverride(element: Declaration, overriding: UserFunction | AttributeSet): void {
  const original = element.original && Claim.of(element.original.implementation as Claimant),
    own = Claim.of(overriding);
  if (!original) return;
  if (own && own.category === original.category) return original.relyOn(own);
  const description = `The ${element.component} must have the streamability of the one that it overrides`;
  reject(element, [original], description, element.location);
}
