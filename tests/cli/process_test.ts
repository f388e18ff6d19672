/** The command among other processes: signals and pipes. */
import { assertEquals } from "@std/assert";
import { commandLine, Folder, template, until } from "./support.ts";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
const MANY = template(
  `<xsl:for-each select="1 to $n"><xsl:result-document href="{.}">x</xsl:result-document></xsl:for-each>`,
);

/** Starts the command from a shell script, in which it is "$@". */
function inShell(folder, script, args) {
  const command = [...commandLine(), ...args.split(" ")];
  return new Deno.Command("sh", { args: ["-c", script, "sh", ...command], cwd: folder.path, stdout: "piped" }).spawn();
}

Deno.test("a signal while results are written leaves no temporary file", async () => {
  using folder = new Folder({ "many.xsl": MANY.replace("$n", "50000"), "a.xml": "<a/>", "out/old": "" });
  const process = inShell(folder, `exec "$@"`, "many.xsl a.xml -o out/");
  while (folder.list("out").length === 1) await pause();
  process.kill("SIGTERM");
  assertEquals([(await process.output()).signal, folder.list("out")], ["SIGTERM", ["old"]]);
});

Deno.test("a signal that was set to be ignored stays so", { ignore: Deno.build.os !== "linux" }, async () => {
  using folder = new Folder({ "many.xsl": MANY.replace("$n", "2000"), "a.xml": "<a/>", "out/old": "" });
  const process = inShell(folder, `trap "" HUP; exec "$@" </dev/null 2>&1`, "many.xsl a.xml -o out/");
  while (folder.list("out").length === 1) await pause();
  process.kill("SIGHUP");
  assertEquals([(await process.output()).code, folder.list("out").length], [0, 2001]);
});

Deno.test("a signal to a batch ends its workers", async () => {
  using folder = new Folder({
    "slow.xsl": template(`<xsl:message>done</xsl:message>{count((1 to xs:integer(.))[. mod 7 = 9])}`),
    "in/a.xml": "<a>2000000000</a>",
    "in/b.xml": "<a>1</a>",
  });
  const process = folder.spawn("slow.xsl in -o out/ -j 2");
  await until(process.stderr, /done/);
  process.kill("SIGTERM");
  await process.stdin.close();
  // A worker that lived on would hold standard error open.
  await process.stderr.pipeTo(new WritableStream(), { signal: AbortSignal.timeout(20_000) });
  await process.stdout.cancel();
  assertEquals((await process.status).signal, "SIGTERM");
});

Deno.test("non-blocking pipes lose and repeat nothing", async () => {
  using folder = new Folder({
    "s.xsl": template(
      `<xsl:for-each select="1 to 100000">{.}{if (. mod 900 lt 9) then '&#10;' else ' '}</xsl:for-each>{.}`,
    ),
  });
  const unblock = `perl -MFcntl -e 'fcntl($_, F_SETFL, O_NONBLOCK) for STDIN, STDOUT; exec @ARGV'`;
  const slowly = `perl -e 'while (sysread STDIN, $_, 3000) { print; select undef, undef, undef, 0.002 }'`;
  const script = `{ printf "<a>e"; sleep 1; printf "nd</a>"; } | ${unblock} "$@" | ${slowly}`;
  const { stdout } = await inShell(folder, script, "s.xsl -").output();
  const expected = Array.from({ length: 100000 }, (_, i) => `${i + 1}${(i + 1) % 900 < 9 ? "\n" : " "}`).join("") +
    "end";
  assertEquals([stdout.length, new TextDecoder().decode(stdout) === expected], [expected.length, true]);
});
