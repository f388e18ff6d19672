/** Keeps what `fn:transform` compiles for later runs, so that a pipeline compiles its steps once. */
import type { Executable } from "../../invocation/executable.ts";
import type { XsltError } from "../../model/error.ts";
import { Suspension } from "../../dynamic_context/tasks/drivers.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { type ChunkResolver, joined, type Resolver, type Resource, resourceOf } from "../../xml/resolver.ts";

type Request = Parameters<Resolver>;

function ask(resolver: ChunkResolver | undefined, request: Request): Resource | undefined {
  return joined(resourceOf(resolver?.(...request), request[0]));
}

function areSame(a: Resource | undefined, b: Resource | undefined): boolean {
  if (!a || !b || a.uri !== b.uri) return a === b;
  const [one, other] = [a.content, b.content];
  if (typeof one === "string" || typeof other === "string" || one.length !== other.length) return one === other;
  for (let i = 0; i < one.length; i++) if (one[i] !== other[i]) return false;
  return true;
}

/** A compilation, with all that it depended on. */
interface Kept {
  readonly executable: Executable;
  readonly conditions: string;
  readonly answers: readonly (readonly [Request, Resource | undefined])[];
  readonly warnings: readonly XsltError[];
}

/** What may differ between two runs of one stylesheet and shows in no answer. Without a resolver, nothing is asked. */
function conditionsOf({ limits, resolver }: CompilationSettings = {}): string {
  return JSON.stringify([limits, resolver !== undefined]);
}

/** Whether a compilation under these settings would read just what the kept one did. */
function isCurrent({ conditions, answers }: Kept, settings: CompilationSettings): boolean {
  try {
    return conditions === conditionsOf(settings) &&
      answers.every(([request, answer]) => areSame(answer, ask(settings.resolver, request)));
  } catch (error) {
    // The compiler will ask again, and say what is wrong.
    if (error instanceof Suspension) throw error;
    return false;
  }
}

/** The last compilation of one stylesheet. It is used again only if the run's resolver gives the same content. */
export class KeptCompilation {
  private kept: Kept | undefined = undefined;

  /** Does what `compile(settings)` does, its warnings included. */
  executable(settings: CompilationSettings, compile: (settings: CompilationSettings) => Executable): Executable {
    // A lazy compilation goes on during the run, and a traced one tells the run of what it compiles.
    if (settings.lazy || settings.tracing) return compile(settings);
    const { kept } = this;
    if (!kept || !isCurrent(kept, settings)) return this.record({ settings }, compile);
    for (const warning of kept.warnings) settings.onWarning?.(warning);
    return kept.executable;
  }

  /** @param run It is emptied at the end, so that the result does not keep the callbacks of this run alive. */
  private record(
    run: { settings?: CompilationSettings },
    compile: (settings: CompilationSettings) => Executable,
  ): Executable {
    const answers: [Request, Resource | undefined][] = [];
    const warnings: XsltError[] = [];
    let unanswered = 0;
    let isRepeatable = true;
    const resolver: Resolver = (...request) => {
      unanswered++;
      const answer = ask(run.settings?.resolver, request);
      unanswered--;
      answers.push([request, answer]);
      return answer;
    };
    const executable = compile({
      ...run.settings,
      resolver: run.settings?.resolver && resolver,
      onUnrepeatable: () => isRepeatable = false,
      onWarning(warning): void {
        warnings.push(warning);
        run.settings?.onWarning?.(warning);
      },
    });
    const conditions = conditionsOf(run.settings);
    this.kept = isRepeatable && unanswered === 0 ? { executable, conditions, answers, warnings } : undefined;
    run.settings = undefined;
    return executable;
  }
}
