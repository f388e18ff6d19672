/** Records what a compilation reads and looks for, and tells later whether all of that is still the same. */
import { type Resolver, XdmValue } from "../../../mod.ts";
import type { Answer, CommandResolver } from "../reading/reader.ts";
import type { CacheEntry, Read, StaticValue } from "./entry.ts";

type Request = Parameters<Resolver>;

/** What a use of the resolver came to. */
type Outcome = { readonly answer: Answer } | { readonly error: unknown };

/** The types whose values can be made again from their text. */
const STORABLE_TYPE = /^xs:(?:untypedAtomic|string|boolean|integer|decimal|double)$/;

/** The value of a static parameter in the form that is stored. Undefined if it has no such form. */
export function storedValue(value: unknown): StaticValue | undefined {
  if (value === undefined || typeof value === "string") return value ?? null;
  return value instanceof XdmValue && STORABLE_TYPE.test(value.type) ? [value.type, String(value)] : undefined;
}

export function restoredValue(value: StaticValue): unknown {
  return value === null ? undefined : typeof value === "string" ? value : XdmValue.of(...value);
}

function haveSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const words = (a.byteOffset | b.byteOffset) % 4 === 0 ? a.length >>> 2 : 0;
  if (words > 0) {
    const x = new Int32Array(a.buffer, a.byteOffset, words);
    const y = new Int32Array(b.buffer, b.byteOffset, words);
    for (let i = 0; i < words; i++) if (x[i] !== y[i]) return false;
  }
  for (let i = 4 * words; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

const messageOf = (error: unknown): string => String(Object(error).message);

/** JSON has turned each absent part of a stored request into null. */
const restoredRequest = (request: Request): Request => request.map((part) => part ?? undefined) as Request;

/** The inputs of one compilation. */
export class Inputs {
  readonly reads: Read[] = [];
  readonly contents: Uint8Array[];
  /** Whether something came from the network. It would have to be fetched again to know that it is the same. */
  isRemote = false;
  /** What `areSameAs` has asked for. If it is compiled after all, nothing is read, traced or fetched a second time. */
  private readonly asked = new Map<string, Outcome>();

  constructor(source: Uint8Array, private readonly resolver: CommandResolver) {
    this.contents = [source];
  }

  /**
   * Asks the resolver for all that an entry's compilation asked for, in the same order, up to the first difference. So
   * the catalogs, the search path and the rules on what may be read apply as they do to compiling.
   */
  areSameAs({ manifest, contents }: CacheEntry): boolean {
    return haveSameBytes(this.contents[0], contents[0]) && manifest.reads.every(({ request, found, failure }) => {
      const outcome = this.ask(restoredRequest(request));
      this.asked.set(JSON.stringify(request), outcome);
      if ("error" in outcome) return messageOf(outcome.error) === failure;
      const { answer } = outcome;
      if (answer instanceof Promise) answer.catch(() => {});
      if (!answer || answer instanceof Promise) return !answer && !found && failure === undefined;
      return answer.uri === found?.[0] && haveSameBytes(answer.content, contents[found[1]]);
    });
  }

  /** The resolver to compile with. */
  readonly recording: CommandResolver = (...request) => {
    const key = JSON.stringify(request);
    const outcome = this.asked.get(key) ?? this.ask(request);
    this.asked.delete(key);
    if ("error" in outcome) {
      this.reads.push({ request, failure: messageOf(outcome.error) });
      throw outcome.error;
    }
    const { answer } = outcome;
    if (answer instanceof Promise) this.isRemote = true;
    else this.reads.push({ request, found: answer && [answer.uri, this.indexOf(answer.content)] });
    return answer;
  };

  private ask(request: Request): Outcome {
    try {
      return { answer: this.resolver(...request) };
    } catch (error) {
      return { error };
    }
  }

  /** Keeps a content once, though a file of entities may be read for each of many modules. */
  private indexOf(content: Uint8Array): number {
    const index = this.contents.findIndex((other) => haveSameBytes(other, content));
    return index < 0 ? this.contents.push(content) - 1 : index;
  }
}

/** A resolver that gives the recorded answers, and reads nothing. */
export function replayingResolver({ manifest, contents }: CacheEntry): CommandResolver {
  const reads = new Map(manifest.reads.map((read) => [JSON.stringify(read.request), read]));
  return (...request) => {
    const { found, failure } = reads.get(JSON.stringify(request)) ?? { failure: "it was not recorded" };
    if (failure !== undefined) throw new Error(failure);
    return found && { uri: found[0], content: contents[found[1]] };
  };
}
