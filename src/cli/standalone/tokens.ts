/** Splits minified JavaScript into tokens, far enough to find its declarations and the names that they use. */

export interface ScriptToken {
  readonly text: string;
  readonly start: number;
  /** How many brackets are open around it. A bracket itself is outside its own pair. */
  readonly depth: number;
}

const PLAIN =
  /\s+|\/\/.*|\/\*[^]*?\*\/|(#?[\p{ID_Continue}$]+|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|\.\.\.|\+\+|--|[^])/uy;
const REGULAR_EXPRESSION = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/\w*/y;
/** From a backquote, or the end of a substitution, to the next of either. */
const TEMPLATE_PART = /[`}](?:[^\\`$]|\\[^]|\$(?!\{))*(?:`|\$\{)/y;

const KEYWORD_BEFORE_OPERAND = /^(return|typeof|case|in|of|void|delete|throw|else|do|yield|await|instanceof)$/;

/** Whether a slash after these tokens divides. */
function endsOperand(tokens: readonly ScriptToken[]): boolean {
  const last = tokens.at(-1)?.text ?? ";";
  if (KEYWORD_BEFORE_OPERAND.test(last)) return tokens.at(-2)?.text === ".";
  return /[\p{ID_Continue}$)\]"'`]$|^(\+\+|--)$/u.test(last);
}

export function tokenize(code: string): ScriptToken[] {
  const tokens: ScriptToken[] = [];
  const open: string[] = [];
  for (let start = 0; start < code.length;) {
    const character = code[start];
    const isTemplate = character === "`" || (character === "}" && open.at(-1) === "${");
    const isExpression = character === "/" && !"/*".includes(code[start + 1]) && !endsOperand(tokens);
    const pattern = isTemplate ? TEMPLATE_PART : isExpression ? REGULAR_EXPRESSION : PLAIN;
    pattern.lastIndex = start;
    const match = pattern.exec(code);
    const text = pattern === PLAIN ? match?.[1] : match?.[0];
    if (!match) throw new Error(`The runtime cannot be read at ${code.slice(start, start + 40)}`);
    if (text !== undefined) {
      if (")]}".includes(character)) open.pop();
      tokens.push({ text, start, depth: open.length });
      if (isTemplate ? text.endsWith("${") : "([{".includes(character)) open.push(isTemplate ? "${" : character);
    }
    start = pattern.lastIndex;
  }
  if (open.length > 0) throw new Error("The brackets of the runtime do not balance");
  return tokens;
}

/** The runs of tokens between the commas that stand at a depth. */
export function splitAtCommas(tokens: readonly ScriptToken[], depth: number): ScriptToken[][] {
  const parts: ScriptToken[][] = [[]];
  for (const token of tokens) {
    if (token.text === "," && token.depth === depth) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts.filter((part) => part.length > 0);
}
