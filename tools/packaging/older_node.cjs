// Gives the first releases of Node 20 the two functions that the command needs and that came later.
// deno-lint-ignore-file no-process-global
process.getBuiltinModule ??= require;
URL.parse ??= (url, base) => URL.canParse(url, base) ? new URL(url, base) : null;
