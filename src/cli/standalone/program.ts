/**
 * A minified bundle as a list of declarations, so that those which nothing leads to can be left out. Doing that here
 * spares the installed command a bundler, which it would have to download. It relies on what the minifier guarantees:
 * no inner variable has the name of a top-level one.
 */
import { type ScriptToken, splitAtCommas, tokenize } from "./tokens.ts";

/** A top-level function or variable, or with no name a statement, which is always kept. */
export interface TopLevelDeclaration {
  readonly name: string | undefined;
  readonly isVariable: boolean;
  /** For a variable, from its name to the end of its value. */
  readonly tokens: readonly ScriptToken[];
}

/** A part of a declaration that can be left out: a member of an array, or a property of an object. */
export type Member = readonly ScriptToken[];

function statementsOf(tokens: readonly ScriptToken[]): ScriptToken[][] {
  const statements: ScriptToken[][] = [[]];
  tokens.forEach((token, i) => {
    const statement = statements.at(-1)!;
    statement.push(token);
    const endsBlock = token.text === "}" && /^(function|async|class|for|if|try)$/.test(statement[0].text) &&
      !/^(else|catch|finally)$/.test(tokens[i + 1]?.text);
    if (token.depth === 0 && (token.text === ";" || endsBlock)) statements.push([]);
  });
  return statements.filter((statement) => statement.length > 0);
}

export class RuntimeModule {
  readonly declarations: TopLevelDeclaration[] = [];
  /** The top-level name of each export. */
  readonly exports = new Map<string, string>();
  private readonly byName = new Map<string, TopLevelDeclaration[]>();

  constructor(private readonly code: string) {
    for (const tokens of statementsOf(tokenize(code))) {
      const [{ text: keyword }] = tokens;
      if (keyword === "export") {
        for (const part of splitAtCommas(tokens.slice(2, -2), 1)) this.exports.set(part.at(-1)!.text, part[0].text);
      } else if (keyword === "var") {
        for (const part of splitAtCommas(tokens.slice(1, -1), 0)) this.addVariable(part);
      } else {
        const isNamed = /^(function|async|class)$/.test(keyword);
        const name = isNamed ? tokens.find(({ text }) => !/^(function|async|class|\*)$/.test(text))!.text : undefined;
        this.add({ name, isVariable: false, tokens }, name === undefined ? [] : [name]);
      }
    }
  }

  /** The members of a variable whose value is written as an array or as an object. */
  membersOf({ isVariable, tokens }: TopLevelDeclaration, bracket: "[" | "{"): Member[] {
    const isLiteral = isVariable && tokens[2]?.text === bracket && tokens.slice(3, -1).every(({ depth }) => depth > 0);
    return isLiteral ? splitAtCommas(tokens.slice(3, -1), 1) : [];
  }

  /** The declarations of a top-level name. */
  named(name: string): readonly TopLevelDeclaration[] {
    return this.byName.get(name) ?? [];
  }

  textOf(tokens: readonly ScriptToken[]): string {
    const last = tokens.at(-1)!;
    return this.code.slice(tokens[0].start, last.start + last.text.length);
  }

  /** The whole program, with other text in place of some members. */
  replacing(replacements: ReadonlyMap<Member, string>): string {
    let text = "";
    let at = 0;
    for (const [member, replacement] of [...replacements].sort(([a], [b]) => a[0].start - b[0].start)) {
      text += this.code.slice(at, member[0].start) + replacement;
      at = member[0].start + this.textOf(member).length;
      if (replacement === "" && this.code[at] === ",") at++;
    }
    return text + this.code.slice(at);
  }

  without(members: Iterable<Member>): string {
    return this.replacing(new Map(Array.from(members, (member) => [member, ""])));
  }

  /** A pattern declares every name in it, as far as this is concerned. */
  private addVariable(tokens: readonly ScriptToken[]): void {
    const end = tokens.findIndex(({ text, depth }) => text === "=" && depth === 0);
    const names = tokens.slice(0, Math.max(end, 1)).map(({ text }) => text).filter((text) => /^[\w$]/.test(text));
    this.add({ name: names[0], isVariable: true, tokens }, names);
  }

  private add(declaration: TopLevelDeclaration, names: readonly string[]): void {
    this.declarations.push(declaration);
    for (const name of names) this.byName.set(name, [...this.byName.get(name) ?? [], declaration]);
  }
}
