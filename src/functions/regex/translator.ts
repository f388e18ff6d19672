/**
 * Translates the regular expressions of XPath (Functions and Operators section 5.6.1, on top of XSD 1.1 appendix G)
 * to those of JavaScript. Every pattern is parsed in full, since the dialects differ in what they reject.
 */
import { fail, quote } from "../../model/error.ts";
import { limitError, type Limits } from "../../model/limits.ts";
import {
  type CharacterSet,
  JAVA_ESCAPES,
  literal,
  MULTI_CHARACTER_ESCAPES,
  propertySet,
  union,
  withCaseVariants,
} from "./character_sets.ts";
import { type Atom, isGroup, MOST_REPEATS, type RegexGroup, type RegexPiece } from "./syntax.ts";

export interface RegexTranslation {
  readonly root: RegexGroup;
  /** Whether its sets need the `i` flag. */
  readonly ignoreCase: boolean;
  /** Whether a `RegExp` captures the right substrings. */
  readonly capturesNatively: boolean;
  /** Whether what is captured decides what matches. */
  readonly hasBackReference: boolean;
  /** For each capturing group, the group that it is in. The whole match is group 0, and is in -1. */
  readonly parents: readonly number[];
}

/** How deeply groups and subtractions may nest by default. Our parser and the engine's both recurse on them. */
export const DEEPEST_NESTING = 250;

const SINGLE_CHARACTER_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const METACHARACTERS = "\\|.-^?*+{}()[]$";

/**
 * The anchors under the flag `m`. Unlike JavaScript's, they treat only a line feed as a line end, and a final line feed
 * starts no line.
 */
const LINE_START = "(?:^|(?<=\\n)(?!$))";
const LINE_END = "(?:(?=\\n)|$(?<!\\n))";

const WORD = "[\\p{L}\\p{Nd}_]";
const JAVA_ANCHORS: Readonly<Record<string, string>> = {
  b: `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
  B: `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
  A: "^",
  z: "$",
  Z: "(?=\\n?$)",
};

/** The flag `x` removes whitespace, except in a character class. */
function withoutWhitespace(characters: readonly string[]): string[] {
  let depth = 0;
  let isEscaped = false;
  return characters.filter((character) => {
    if (depth === 0 && " \t\n\r".includes(character)) return false;
    if (!isEscaped) depth += character === "[" ? 1 : character === "]" ? -1 : 0;
    isEscaped = !isEscaped && character === "\\";
    return true;
  });
}

/** A recursive-descent parser, which translates each character class and anchor as it goes. */
class Translator {
  readonly parents = [-1];
  /** Whether the pattern has a category or block that JavaScript's `i` flag would widen, as XPath's must not. */
  tellsCasesApart = false;
  hasBackReference = false;
  declare private readonly characters: readonly string[];
  private next = 0;
  private depth = 0;
  private readonly openGroups = [0];

  /** Whether the pattern is XSD's own, without XPath's anchors, reluctance, back-references and "(?:". */
  isForSchema = false;
  readonly unknownBlocks: string[] = [];
  /** For a schema, what is wrong with each character that has a needless escape, or is a brace without one. */
  readonly wrongEscapes: string[] = [];

  /** @param spellsOutCases Whether to list the case variants of each character and range. */
  constructor(
    private readonly pattern: string,
    private readonly flags: string,
    private readonly deepest: number,
    private readonly spellsOutCases = false,
  ) {
    this.characters = flags.includes("x") ? withoutWhitespace([...pattern]) : [...pattern];
  }

  private get isJava(): boolean {
    return this.flags.includes("j");
  }

  whole(): RegexGroup {
    const branches = this.branches();
    return this.peek() === "" ? { number: 0, branches } : this.fail(`There is no "(" for this ")"`);
  }

  private branches(): RegexPiece[][] {
    let branch: RegexPiece[] = [];
    const branches = [branch];
    while (this.peek() !== "" && this.peek() !== ")") {
      if (this.take("|")) {
        branch = [];
        branches.push(branch);
      } else branch.push(this.piece());
    }
    return branches;
  }

  private piece(): RegexPiece {
    const atom = this.atom();
    if (!/[?*+{]/.test(this.peek())) return { atom, least: 1, most: 1, isReluctant: false };
    const sign = this.read();
    const [least, most] = sign === "{" ? this.quantity() : [sign === "+" ? 1 : 0, sign === "?" ? 1 : Infinity];
    return { atom, least, most, isReluctant: !this.isForSchema && this.take("?") };
  }

  private atom(): Atom {
    const character = this.read();
    if (this.isForSchema && (character === "^" || character === "$")) return literal(character);
    switch (character) {
      case "(":
        return this.nested(() => this.group());
      case "[":
        return this.characterClass();
      case ".":
        return this.flags.includes("s") ? "[^]" : "[^\\n\\r]";
      case "^":
        return { assertion: this.flags.includes("m") ? LINE_START : "^" };
      case "$":
        return { assertion: this.flags.includes("m") ? LINE_END : "$" };
      case "\\": {
        if (!this.isForSchema && /[1-9]/.test(this.peek())) return this.backReference();
        if (this.isJava && this.peek() in JAVA_ANCHORS) return { assertion: JAVA_ANCHORS[this.read()] };
        const escaped = this.escape();
        return typeof escaped === "string" ? this.character(escaped) : union([escaped]);
      }
      default:
        if (this.isForSchema && "{}".includes(character)) {
          this.wrongEscapes.push(`In a pattern, "${character}" must be escaped`);
          return literal(character);
        }
        if ("?*+{".includes(character)) this.fail(`There is nothing for "${character}" to repeat`, -1);
        if ("}]".includes(character) && !this.isJava) this.fail(`"${character}" must be escaped`, -1);
        return this.character(character);
    }
  }

  private character(character: string): string {
    return this.spellsOutCases ? union([this.range(character, character)]) : literal(character);
  }

  private quantity(): number[] {
    const least = this.readWhile(/[0-9]/) || this.fail(`Expected a number after "{"`);
    const most = this.take(",") ? this.readWhile(/[0-9]/) : least;
    if (most !== "" && BigInt(most) < BigInt(least)) this.fail(`The bounds ${least} and ${most} are out of order`);
    this.expect("}");
    return [Math.min(Number(least), MOST_REPEATS), most === "" ? Infinity : Number(most)];
  }

  private group(): RegexGroup {
    const number = !this.isForSchema && this.take("?") ? undefined : this.parents.push(this.openGroups.at(-1)!) - 1;
    if (number) this.openGroups.push(number);
    const look = !number && this.isJava ? this.lookAround() : undefined;
    if (!number && !look && !this.take(":")) this.fail(`Expected ":"`, 0, /[=!<]/.test(this.peek()));
    const branches = this.branches();
    this.expect(")");
    if (number) this.openGroups.pop();
    return { number, branches, look };
  }

  private lookAround(): string | undefined {
    const kind = /^<?[=!]/.exec(this.peek() + this.peek(1))?.[0];
    this.next += kind?.length ?? 0;
    return kind;
  }

  /** Parses a back-reference. A further digit is part of the number as long as there is such a group. */
  private backReference(): number {
    let group = Number(this.read());
    while (/[0-9]/.test(this.peek()) && group * 10 + Number(this.peek()) < this.parents.length) {
      group = group * 10 + Number(this.read());
    }
    if (group >= this.parents.length || this.openGroups.includes(group)) {
      this.fail(`The back-reference \\${group} does not follow the end of its group`, -1);
    }
    this.hasBackReference = true;
    return group;
  }

  /** Parses what follows a backslash: one character, or a set. */
  private escape(): string | CharacterSet {
    const letter = this.read() || this.fail(`Expected a character after "\\"`);
    if (METACHARACTERS.includes(letter) && !(this.isForSchema && letter === "$")) return letter;
    if (this.isForSchema && /[^a-z0-9]/i.test(letter)) {
      this.wrongEscapes.push(`In a pattern, "${letter}" takes no backslash`);
      return letter;
    }
    if (letter !== "p" && letter !== "P") {
      return (this.isJava ? this.javaEscape(letter) : undefined) ?? SINGLE_CHARACTER_ESCAPES[letter] ??
        MULTI_CHARACTER_ESCAPES[letter] ??
        this.fail(`"\\${letter}" is not an escape`, -2, letter in JAVA_ANCHORS);
    }
    this.expect("{");
    const name = this.readWhile(/[\w-]/);
    this.expect("}");
    this.tellsCasesApart ||= /^(?:L[ult]|Is)/.test(name);
    const set = propertySet(name, letter === "P");
    // XSD lets a block that is not known stand for any character.
    if (!set && this.isForSchema && /^Is[a-zA-Z\d-]+$/.test(name)) {
      this.unknownBlocks.push(name);
      return { content: "\\s\\S" };
    }
    return set ?? this.fail(`"${name}" is neither a category nor a block`, -1);
  }

  /** The escapes that Java and JavaScript have and XPath lacks, or gives another meaning. */
  private javaEscape(letter: string): string | CharacterSet | undefined {
    if (/[^a-z0-9]/i.test(letter)) return letter;
    if (letter !== "u" && letter !== "x") return letter === "f" ? "\f" : JAVA_ESCAPES[letter];
    const digits = Array.from({ length: letter === "u" ? 4 : 2 }, () => this.read() || " ").join("");
    return /^[\da-f]+$/i.test(digits)
      ? String.fromCharCode(parseInt(digits, 16))
      : this.fail("Expected hexadecimal digits");
  }

  /** Parses a character class, after its "[". */
  private characterClass(): string {
    const negated = this.take("^");
    const sets: CharacterSet[] = [];
    do sets.push(this.classPart()); while (this.peek() !== "]" && !this.isAtSubtraction());
    let source = union(sets, negated);
    if (this.take("-") && this.take("[")) source = `(?:(?!${this.nested(() => this.characterClass())})${source})`;
    this.expect("]");
    return source;
  }

  private isAtSubtraction(offset = 0): boolean {
    return this.peek(offset) === "-" && this.peek(offset + 1) === "[";
  }

  private classPart(): CharacterSet {
    const startsWithHyphen = this.peek() === "-";
    const first = this.classCharacter();
    if (typeof first !== "string") return first;
    const isRange = this.peek() === "-" && this.peek(1) !== "]" && !this.isAtSubtraction() && !this.isAtSubtraction(1);
    if (!isRange) return this.range(first, first);
    this.next++;
    if (startsWithHyphen || this.peek() === "-") this.fail(`A "-" at an end of a range must be escaped`);
    const last = this.classCharacter();
    if (typeof last !== "string") return this.fail("A range must end with a single character", -1);
    if (last.codePointAt(0)! < first.codePointAt(0)!) this.fail(`The range ${first}-${last} is out of order`, -1);
    return this.range(first, last);
  }

  private classCharacter(): string | CharacterSet {
    const character = this.read() || this.fail(`Expected "]"`);
    if (character === "[" || character === "]") this.fail(`"${character}" must be escaped here`, -1);
    return character === "\\" ? this.escape() : character;
  }

  private range(first: string, last: string): CharacterSet {
    const content = first === last ? literal(first) : `${literal(first)}-${literal(last)}`;
    return { content: this.spellsOutCases ? withCaseVariants(content) : content };
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > this.deepest) {
      throw limitError("nesting", `The regular expression ${quote(this.pattern)} nests more than ${this.deepest} deep`);
    }
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  /** A character that is not yet read, or "" past the end. */
  private peek(offset = 0): string {
    return this.characters[this.next + offset] ?? "";
  }

  private read(): string {
    return this.next < this.characters.length ? this.characters[this.next++] : "";
  }

  private readWhile(wanted: RegExp): string {
    let text = "";
    while (wanted.test(this.peek())) text += this.read();
    return text;
  }

  private take(character: string): boolean {
    return this.peek() === character && this.read() !== "";
  }

  private expect(character: string): void {
    if (!this.take(character)) this.fail(`Expected "${character}"`);
  }

  private fail(problem: string, offset = 0, isJavaSyntax = false): never {
    const hint = isJavaSyntax && !this.isJava ? `. The flag ";j" allows word boundaries and look-around` : "";
    const place = this.peek(offset) === "" ? "the end" : `character ${this.next + offset + 1}`;
    return fail("FORX0002", `${problem} at ${place} of the regular expression ${quote(this.pattern)}${hint}`);
  }
}

/** Whether a capturing group can take part in one iteration of a repetition and not in the next. */
function skipsCapture(atom: Atom, isRepeated = false, isSkipped = false): boolean {
  if (!isGroup(atom)) return false;
  const { number, branches } = atom;
  return (isSkipped && number !== undefined) ||
    branches.flat().some(({ atom, least, most }) =>
      skipsCapture(atom, isRepeated || most > 1, isSkipped || (isRepeated && (least === 0 || branches.length > 1)))
    );
}

/** Translates a pattern under flags that are known to be valid. Beyond XPath's, Saxon's `;j` asks for Java's syntax. */
export function translate(pattern: string, flags: string, deepest: number): RegexTranslation {
  const ignoreCase = flags.includes("i");
  if (flags.includes("q")) {
    const pieces = Array.from(pattern, (each) => ({ atom: literal(each), least: 1, most: 1, isReluctant: false }));
    const root = { number: 0, branches: [pieces] };
    return { root, ignoreCase, capturesNatively: true, hasBackReference: false, parents: [-1] };
  }
  const translator = new Translator(pattern, flags, deepest);
  const parsed = translator.whole();
  const { parents, hasBackReference, tellsCasesApart } = translator;
  const spellsOutCases = ignoreCase && tellsCasesApart;
  const root = spellsOutCases ? new Translator(pattern, flags, deepest, true).whole() : parsed;
  const capturesNatively = !skipsCapture(parsed) && !(spellsOutCases && hasBackReference);
  return { root, ignoreCase: ignoreCase && !spellsOutCases, capturesNatively, hasBackReference, parents };
}

/** Parses the value of an `xs:pattern`, whose atoms are all sets and groups. */
export function parseSchemaRegex(
  pattern: string,
  limits: Limits | undefined,
): { root: RegexGroup; unknownBlocks: string[]; wrongEscapes: string[] } {
  const translator = new Translator(pattern, "", limits?.nesting ?? DEEPEST_NESTING);
  translator.isForSchema = true;
  return { root: translator.whole(), unknownBlocks: translator.unknownBlocks, wrongEscapes: translator.wrongEscapes };
}
