import { macroError } from "./syntax.ts";

/** Nested scopes of options. A scope sees those around it, but changes only its own. */
export class Scopes {
  private readonly levels: Map<string, boolean>[] = [new Map()];

  /** The value at the innermost level that has one. */
  get(name: string): boolean {
    return this.levels.findLast((level) => level.has(name))?.get(name) ?? false;
  }

  set(name: string, value: boolean): void {
    this.levels.at(-1)!.set(name, value);
  }

  /** Moves an option from the innermost level to the one around it. */
  export(name: string): void {
    const value = this.levels.at(-1)!.get(name);
    const outer = this.levels.at(-2);
    if (value === undefined || !outer) throw macroError(`There is no option ${name} to export from this scope`);
    this.levels.at(-1)!.delete(name);
    outer.set(name, value);
  }

  /** Runs an action in a new scope, and then drops what it set there. */
  within<T>(action: () => T): T {
    this.levels.push(new Map());
    try {
      return action();
    } finally {
      this.levels.pop();
    }
  }
}
