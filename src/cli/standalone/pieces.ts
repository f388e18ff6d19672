import type { TopLevelDeclaration } from "./program.ts";
import type { ScriptToken } from "./tokens.ts";

/** A stretch of a declaration: a member of a class, or what stands around the members. */
export interface CodePiece {
  readonly tokens: readonly ScriptToken[];
  /** The name of a method or accessor, unless that is private or computed. */
  readonly method?: string;
  /** Whether it is the constructor or a field of the instances. */
  readonly constructs?: boolean;
  /** How many of the tokens only say which member it is. */
  readonly codeStart?: number;
}

/** Splits a declaration into the members of the class that is its value, if it has one, less the needless fields. */
export function piecesOf({ tokens, isVariable }: TopLevelDeclaration): CodePiece[] {
  if (!(isVariable && tokens[2]?.text === "class" && tokens.at(-1)!.text === "}")) return [{ tokens }];
  let start = tokens.findLastIndex(({ text, depth }) => text === "{" && depth === 0) + 1;
  let hasValue = false;
  const pieces: CodePiece[] = [{ tokens: tokens.slice(0, start) }];
  for (let i = start; i < tokens.length - 1; i++) {
    const { text, depth } = tokens[i];
    hasValue ||= depth === 1 && text === "=";
    if (!(i === tokens.length - 2 || depth === 1 && (text === ";" || text === "}" && !hasValue))) continue;
    const member = tokens.slice(start, i + 1);
    const name = hasValue
      ? undefined
      : member.find((_, j) => member[j + 1]?.text === "(" && member[j + 1].depth === 1)?.text;
    pieces.push({
      tokens: member,
      codeStart: member.findIndex(({ text }) => /^[([{=]$/.test(text)) >>> 0,
      method: name !== undefined && /^[\w$]+$/.test(name) ? name : undefined,
      constructs: name === "constructor" || (name === undefined && member[0].text !== "static"),
    });
    start = i + 1;
    hasValue = false;
  }
  const assigned = fieldsAssignedBy(pieces.find(({ method }) => method === "constructor")?.tokens ?? []);
  const isNeedless = ({ tokens }: CodePiece): boolean => tokens[1]?.text === ";" && assigned.has(tokens[0].text);
  return [...pieces.filter((piece) => !isNeedless(piece)), { tokens: tokens.slice(-1) }];
}

/** The public fields that a constructor sets in its outermost block, and which so need no declaration. */
function fieldsAssignedBy(constructor: readonly ScriptToken[]): Set<string> {
  const isAssigned = ({ text, depth }: ScriptToken, i: number): boolean =>
    depth === 2 && text[0] !== "#" && [-2, -1, 1].map((offset) =>
        constructor[i + offset]?.text
      ).join("") === "this.=" &&
    constructor[i + 2].text !== "=";
  return new Set(constructor.filter(isAssigned).map(({ text }) => text));
}
