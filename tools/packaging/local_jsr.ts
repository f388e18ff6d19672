/** A stand-in for JSR that serves this package, so that what is installed from there can be tried before it is published. */
import { createHash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { copyPackage } from "./build.ts";

/** The modules of the package, by path. As in publishing, each name of a dependency is replaced by what it stands for. */
function modulesIn(folder: string, imports: Record<string, string>): Map<string, string> {
  return new Map(
    globSync("**/*.ts", { cwd: folder }).map((path) => {
      const text = readFileSync(`${folder}/${path}`, "utf8").replace(/(?<=from "|import\(")[^".][^"]*/g, (name) => {
        const prefix = Object.keys(imports).find((key) => name === key || name.startsWith(`${key}/`));
        const target = prefix === undefined ? name : imports[prefix] + name.slice(prefix.length);
        return target.startsWith(".") ? `./${posix.relative(posix.dirname(path), target)}` : target;
      });
      return [`/${path}`, text];
    }),
  );
}

/**
 * Starts the server, for Deno's variable `JSR_URL`. It has no other package, so the command takes its dependencies from npm.
 * @param folder An empty folder.
 */
export function serveAsJsr(folder: string): Deno.HttpServer<Deno.NetAddr> {
  copyPackage(folder, {}, true);
  const { name, version, exports, imports } = JSON.parse(readFileSync(`${folder}/deno.json`, "utf8"));
  const pages = new Map([[`/${name}/meta.json`, JSON.stringify({ versions: { [version]: {} } })]]);
  const manifest: Record<string, object> = {};
  for (const [path, text] of modulesIn(folder, imports)) {
    const bytes = new TextEncoder().encode(text);
    manifest[path] = { size: bytes.length, checksum: `sha256-${createHash("sha256").update(bytes).digest("hex")}` };
    pages.set(`/${name}/${version}${path}`, text);
  }
  pages.set(`/${name}/${version}_meta.json`, JSON.stringify({ exports, manifest }));
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    const page = pages.get(pathname);
    if (page !== undefined) return new Response(page, { headers: { "content-type": "text/typescript" } });
    return new Response(null, { status: 404 });
  });
}
