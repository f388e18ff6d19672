/** Serves pages on the loopback, and takes what a page reports. */
import { type Browser, whileOpen } from "./browsers.ts";

/** Content by path. A function makes the whole response. */
export type Site = Readonly<Record<string, string | Uint8Array<ArrayBuffer> | (() => Response | Promise<Response>)>>;

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  html: "text/html; charset=utf-8",
  js: "text/javascript",
  css: "text/css",
  xml: "application/xml",
  xsl: "application/xml",
};

/** @param onReport Gets the JSON that a page posts. */
export function serve(site: Site, port = 0, onReport?: (report: unknown) => void): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, async (request) => {
    if (request.method === "POST") onReport?.(await request.json());
    const path = new URL(request.url).pathname.replace(/\/$/, "/index.html");
    const content = site[path];
    if (content === undefined) return new Response("Not found", { status: 404 });
    if (typeof content === "function") return content();
    return new Response(content, { headers: { "content-type": MEDIA_TYPES[path.split(".").at(-1)!] ?? "text/plain" } });
  });
}

export const originOf = ({ addr }: Deno.HttpServer<Deno.NetAddr>): string => `http://127.0.0.1:${addr.port}`;

/** Opens a site's index page in a browser, and returns the JSON that it posts. */
export async function reportFrom<Report>(site: Site, browser: Browser, hasXslt: boolean): Promise<Report> {
  const { promise, resolve } = Promise.withResolvers<unknown>();
  const server = serve(site, 0, resolve);
  try {
    return await whileOpen(browser, hasXslt, `${originOf(server)}/`, promise) as Report;
  } finally {
    await server.shutdown();
  }
}
