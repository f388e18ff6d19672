/** The scripts that start the installed command. */

/** The file name and the text of the script that runs a program with some arguments, and then with its own. */
export function launcher(os: string, program: string, flags: string, script: string): [name: string, text: string] {
  if (os !== "windows") return ["jute", `#!/bin/sh\nexec ${quoted(program)} run ${flags} ${quoted(script)} "$@"\n`];
  // cmd.exe reads a batch file in the console's code page, so a path that may have any letters is not written out.
  const beside = (path: string) => `"%~dp0..\\lib\\jute\\${path.split(/[\\/]/).at(-1)}"`;
  return ["jute.cmd", `@${beside(program)} run ${flags} ${beside(script)} %*\r\n`];
}

export function quoted(path: string): string {
  return `'${path.replaceAll("'", `'\\''`)}'`;
}
