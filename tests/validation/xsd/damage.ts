/** Seeded damage to a document or a schema that leaves it well-formed, as a rule. */

/** A seeded source of whole numbers below a bound. */
export function randomBelow(seed: number): (bound: number) => number {
  return (bound) => {
    seed = Math.imul(seed, 1664525) + 1013904223 >>> 0;
    return Math.floor(seed / 2 ** 32 * bound);
  };
}

const ATTRIBUTES = /\s(?!xmlns|version=|encoding=)[\w:]+="[^"]*"/g;
const VALUES = /(?<=\s(?!xmlns|version=|encoding=)[\w:]+=")[^"]*/g;
const TEXTS = /(?<=>)[^<>]*[^<>\s][^<>]*(?=<)/g;
const ODD_VALUES = ["", " ", "x", "0", "-1", "1.5", "true", "2024-02-30", "a b", "999999", "unbounded"];

type Span = [start: number, end: number];

function spansOf(xml: string, pattern: RegExp): Span[] {
  return [...xml.matchAll(pattern)].map((match) => [match.index, match.index + match[0].length]);
}

/** Every element but the outermost. */
function elementsOf(xml: string): Span[] {
  const open: number[] = [];
  const spans: Span[] = [];
  for (const [start, end] of spansOf(xml, /<[^?!][^>]*>/g)) {
    if (xml[start + 1] === "/") spans.push([open.pop()!, end]);
    else if (xml[end - 2] === "/") spans.push([start, end]);
    else open.push(start);
  }
  return spans.slice(0, -1);
}

/** The text with one element, attribute or value dropped, doubled, misspelt, or replaced by another. */
export function damaged(xml: string, below: (bound: number) => number): string {
  const pick = <T>(choices: T[]) => choices[below(choices.length)];
  const textOf = (span: Span) => xml.slice(...span);
  const edit = (spans: Span[], change: (text: string) => string) => {
    const span = pick(spans);
    return span ? xml.slice(0, span[0]) + change(textOf(span)) + xml.slice(span[1]) : xml;
  };
  const elements = elementsOf(xml);
  const attributes = spansOf(xml, ATTRIBUTES);
  const values = [...spansOf(xml, VALUES), ...spansOf(xml, TEXTS)];
  return pick([
    () => edit(elements, () => ""),
    () => edit(elements, (element) => element + element),
    () => edit(elements, () => textOf(pick(elements))),
    () => edit(elements, (element) => textOf(pick(elements)) + element),
    () => edit(elements, (element) => `text${element}`),
    () => edit(elements, (element) => element.replace(/^<[\w:]+|<\/[\w:]+(?=>$)/g, "$&x")),
    () => edit(attributes, () => ""),
    () => edit(attributes, () => textOf(pick(attributes))),
    () => edit(values, () => pick(ODD_VALUES)),
    () => edit(values, () => textOf(pick(values))),
  ])();
}
