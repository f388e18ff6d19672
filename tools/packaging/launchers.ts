/** The scripts that start the installed command. */

const DENO_FLAGS = "--allow-all --no-config";

/** The file name and the text of the script that runs the command's module on a Deno, which takes these V8 flags. */
export function launcher(
  os: string,
  deno: string,
  v8Flags: readonly string[],
  script: string,
): [name: string, text: string] {
  const flags = v8Flags.length > 0 ? `--v8-flags=${v8Flags.join(",")}` : "";
  if (os !== "windows") return ["jute", shellScript(deno, flags, script)];
  // cmd.exe reads a batch file in the console's code page, so a path that may have any letters is not written out.
  const beside = (path: string) => `"%~dp0..\\lib\\jute\\${path.split(/[\\/]/).at(-1)}"`;
  return ["jute.cmd", `@${beside(deno)} run ${DENO_FLAGS} ${flags} ${beside(script)} %*\r\n`];
}

/** On Windows the command has its own copy of Deno. Elsewhere it may use the system's, which can be upgraded. */
function shellScript(deno: string, flags: string, script: string): string {
  return `#!/bin/sh
jute_deno=${quoted(deno)}
jute_mark=${quoted(script.replace(/[^/]*$/, "deno_checked"))}
jute_flags=${flags}
# Another Deno may lack one of V8's flags, and then would not start. The mark has the date of the last that took them.
if [ ! -e "$jute_mark" ] || [ "$jute_deno" -nt "$jute_mark" ] || [ "$jute_deno" -ot "$jute_mark" ]; then
  if "$jute_deno" eval --no-config $jute_flags 0 </dev/null >/dev/null 2>&1; then
    touch -r "$jute_deno" "$jute_mark" 2>/dev/null
  else
    jute_flags=
  fi
fi
exec "$jute_deno" run ${DENO_FLAGS} $jute_flags ${quoted(script)} "$@"
`;
}

export function quoted(path: string): string {
  return `'${path.replaceAll("'", `'\\''`)}'`;
}
