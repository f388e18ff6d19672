import { ContextItem } from "../expressions/context_item.ts";
import type { Expression, TypeChecker } from "../expressions/expression.ts";
import type { NodeFlow, NodeUse } from "../expressions/node_flow.ts";
import type { Role, Usage } from "../expressions/operand.ts";
import type { StreamTraits } from "../expressions/resumable/stream_traits.ts";
import type { FunctionDefinition, StaticContext } from "../expressions/static_context.ts";
import type { Signature } from "../model/function_item.ts";
import { CONVENTIONAL_PREFIXES } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import type { Sequence } from "../model/sequence.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import type { Context } from "../dynamic_context/context.ts";
import { BuiltInCall, type Elaborations } from "./built_in_call.ts";
import { type ArgumentsOf, type ParsedSignature, parseSignature } from "./signature.ts";

/**
 * The body of a function. After the arguments it receives the dynamic and the static context. It returns undefined
 * for an empty result, and a plain number where the signature's result is `xs:double` or `xs:double?`.
 */
export type FunctionBody<Text extends string> = (
  ...args: [...ArgumentsOf<Text>, context: Context, site: StaticContext]
) => Sequence | undefined;

/** The flow of a call, with the uses of its first arguments in a list. */
export type FunctionFlow = Omit<NodeFlow, "operands"> & { readonly args?: readonly NodeUse[] };

/** What a function can say beyond its signature and body. The body alone must give the right result. */
export interface FunctionOptions<Text extends string = string> {
  /** The `Depends` flags of a call. A function without any is evaluated at compile time if its arguments are known. */
  readonly depends?: number | ((call: BuiltInCall) => number);
  /** The `Nodes` flags of the result. */
  readonly properties?: number;
  /** Whether the order of the nodes in the first argument, and duplicates among them, make no difference. */
  readonly unordered?: boolean;
  /**
   * The operand usage of the first arguments, as in XSLT 19.8.9: the initial of a `Usage` for each. The usage of the
   * other arguments follows from their types.
   */
  readonly usage?: string;
  /** Where nodes go in a call, if `usage` cannot say it all. Nodes that neither accounts for may go anywhere. */
  readonly flow?: FunctionFlow | ((call: BuiltInCall) => FunctionFlow);
  /**
   * How streaming sees its use of the context item or the current group, if it does not simply read the item's whole
   * subtree.
   */
  readonly streamTraits?: StreamTraits;
  /** Whether it reads nothing of the node in its first argument but the name. */
  readonly readsName?: boolean;
  /** A narrower static type than the declared one. */
  readonly type?: (call: BuiltInCall) => SequenceType;
  /** A type-checked expression to use in place of the call. */
  readonly specialize?: (call: BuiltInCall, checker: TypeChecker) => Expression | undefined;
  /** A body for one call, which can work out beforehand what follows from its literal arguments and static context. */
  readonly prepare?: (call: BuiltInCall) => FunctionBody<Text> | undefined;
  /** Closures that elaborate the arguments themselves, to stop early or to avoid building them. */
  readonly elaborate?: Elaborations;
}

const USAGES: Readonly<Record<string, Usage | undefined>> = {
  A: "absorption",
  I: "inspection",
  T: "transmission",
  N: "navigation",
};

/** A function of the library, in all its arities. */
export class BuiltIn implements FunctionDefinition {
  private parsed: ParsedSignature | undefined = undefined;
  private qname: QName | undefined = undefined;
  private readonly knownRoles: (readonly Role[] | undefined)[] = [undefined, undefined];
  /** The parts of the name. A library indexes these, so that nothing else is worked out for unused functions. */
  declare readonly uri: string;
  declare readonly local: string;

  constructor(
    private readonly text: string,
    readonly implementation: (...args: never[]) => Sequence | undefined,
    readonly options: FunctionOptions<never>,
    prefixes: ReadonlyMap<string, string>,
  ) {
    const colon = text.indexOf(":");
    this.uri = prefixes.get(text.slice(0, colon))!;
    this.local = text.slice(colon + 1, text.indexOf("("));
  }

  get name(): QName {
    return this.qname ??= new QName(this.uri, this.local, this.text.slice(0, this.text.indexOf(":")));
  }

  get declared(): ParsedSignature {
    return this.parsed ??= parseSignature(this.text);
  }

  /** The role of each argument, which all calls share. */
  roles(backwardsCompatible: boolean): readonly Role[] {
    return this.knownRoles[+backwardsCompatible] ??= this.declared.parameters.map(({ name, type }, i) => ({
      required: { type, subject: `The argument ${name} of ${this.name}`, backwardsCompatible },
      usage: USAGES[this.options.usage?.[i] ?? ""],
      unordered: i === 0 && this.options.unordered,
    }));
  }

  hasArity(arity: number): boolean {
    const { parameters, variadic } = this.declared;
    if (variadic) return arity >= parameters.length;
    return arity === parameters.length || (arity < parameters.length && parameters[arity].optional);
  }

  signature(arity: number): Signature {
    const { parameters, result } = this.declared;
    const typeAt = (_: unknown, i: number): SequenceType => (parameters[i] ?? parameters.at(-1)).type;
    return { parameters: Array.from({ length: arity }, typeAt), result };
  }

  call(args: readonly Expression[], site: StaticContext): Expression {
    const fallback = this.declared.parameters[args.length]?.fallback;
    if (fallback === undefined) return new BuiltInCall(this, args, site);
    const string = fallback === "string(.)" ? site.functions.find(STRING, 0) : undefined;
    return new BuiltInCall(this, [...args, string?.call([], site) ?? new ContextItem()], site);
  }
}

const STRING = new QName(CONVENTIONAL_PREFIXES.get("fn")!, "string");

/** The function that {@linkcode definer} returns. */
export type Definer = <const Text extends string>(
  signature: Text,
  implementation: FunctionBody<Text>,
  options?: FunctionOptions<Text>,
) => BuiltIn;

/** Makes a {@linkcode define} for functions whose names have other prefixes. */
export function definer(prefixes: ReadonlyMap<string, string>): Definer {
  return (signature, implementation, options = {}) =>
    new BuiltIn(
      signature,
      implementation as BuiltIn["implementation"],
      options as FunctionOptions<never>,
      prefixes,
    );
}

/**
 * Declares a function by its signature, from which the conversion of the arguments and their TypeScript types follow.
 * Two additions to the specification's notation put all arities in one declaration: `$name? as T` may be left out and
 * is then undefined; `$name as T := .` and `:= string(.)` may be left out and then come from the context item.
 *
 * ```ts ignore
 * define("fn:upper-case($arg as xs:string?) as xs:string", (arg = "") => arg.toUpperCase())
 * ```
 */
export const define: Definer = definer(CONVENTIONAL_PREFIXES);

/**
 * Declares a function for which each call in a stylesheet gets a body of its own, so that the body can cache what it
 * has prepared.
 */
export function definePrepared<const Text extends string>(
  signature: Text,
  makeBody: () => FunctionBody<Text>,
  options?: FunctionOptions<Text>,
): BuiltIn {
  return define(signature, (...args) => makeBody()(...args), { ...options, prepare: makeBody });
}

/** Makes the expression that a call stands for. */
type Expansion = (args: readonly Expression[], site: StaticContext) => Expression;

class Syntax extends BuiltIn {
  constructor(signature: string, override readonly call: Expansion) {
    super(signature, () => undefined, {}, CONVENTIONAL_PREFIXES);
  }
}

/** Declares a function whose call is another spelling of some construct. A last parameter `...` repeats the one before. */
export function defineSyntax(signature: string, expand: Expansion): BuiltIn {
  return new Syntax(signature, expand);
}
