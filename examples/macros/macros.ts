/** Compiles macro text to Jute's expressions. Its `try` is a `TryCatch`; its `catch` stands apart and reads a flag. */
import { evaluate, type Expression, Instruction, Literal, NameTest, type Pusher, TryCatch } from "@jute/xslt";
import { Scopes } from "./scopes.ts";
import { macroError, type MacroUse, parse } from "./syntax.ts";

const CAUGHT = "try$caught$error";

/** A try that gives nothing if it fails, and leaves the news in the scope that it stands in. */
class DetachedTry extends TryCatch {
  constructor(body: Expression, private readonly scopes: Scopes) {
    super(body);
    this.addCatchExpression(NameTest.ANY, new Literal());
  }

  protected override onSuccess(): void {
    this.scopes.set(CAUGHT, false);
  }

  protected override onCatch(): void {
    this.scopes.set(CAUGHT, true);
  }
}

/** Text that is computed when its turn comes, since what a macro gives depends on those before it. */
class Computed extends Instruction {
  constructor(private readonly compute: () => string) {
    super();
  }

  override elaboratePush(): Pusher {
    return (_context, out) => out.item(this.compute());
  }
}

/** One run of the macro processor. */
class Processor {
  private readonly scopes = new Scopes();

  constructor(private readonly files: Readonly<Record<string, string>>) {}

  expand(text: string): string {
    return parse(text).map((part) => typeof part === "string" ? part : this.use(part)).join("");
  }

  private expandInScope(text: string): string {
    return this.scopes.within(() => this.expand(text));
  }

  private use({ sigil, name, input }: MacroUse): string {
    if (sigil === "") return String(this.scopes.get(name));
    return this.apply(name, sigil === "#" ? this.expandInScope(input) : input);
  }

  private apply(name: string, input: string): string {
    const { scopes } = this;
    const names = input.split(/[\s|,]+/).filter((name) => name !== "");
    switch (name) {
      case "try":
        return evaluate(new DetachedTry(new Computed(() => this.expandInScope(input)), scopes)).join("");
      case "catch":
        if (!scopes.get(CAUGHT)) return "";
        scopes.set(CAUGHT, false);
        return this.expandInScope(input);
      case "if": {
        const [test = "", then = "", otherwise = ""] = input.slice(1).split(input[0]);
        return ["", "false", "0"].includes(test.trim()) ? otherwise : then;
      }
      case "options":
        for (const option of names) scopes.set(option.replace(/^~/, ""), !option.startsWith("~"));
        return "";
      case "export":
        for (const option of names) scopes.export(option);
        return "";
      case "include":
        if (names.length === 0) throw macroError("include needs a file name");
        if (!Object.hasOwn(this.files, input.trim())) throw macroError(`There is no file ${input.trim()}`);
        return this.expandInScope(this.files[input.trim()]);
      case "ident":
        return input;
      case "block":
        return "";
      default:
        throw macroError(`There is no macro ${name}`);
    }
  }
}

/** Expands the macros in a text. `files` holds what `include` can read. */
export function expand(text: string, files: Readonly<Record<string, string>> = {}): string {
  return new Processor(files).expand(text);
}
