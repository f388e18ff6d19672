/** URI references as RFC 3986 defines them. The platform's `URL` will not do: it escapes and normalises. */
import type { Dialect } from "../dialect.ts";

const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
/** Scheme, authority, path, query and fragment, each with its delimiter (appendix B). */
const PARTS = /^([A-Za-z][A-Za-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

/** Whether the reference starts with a scheme. */
export function isAbsoluteUri(reference: string): boolean {
  return SCHEME.test(reference);
}

/** Resolves a reference against a base (section 5.2). Undefined if the result would still be relative. */
export function resolveUri(reference: string, base: string | undefined): string | undefined {
  if (isAbsoluteUri(reference)) return reference;
  return base !== undefined && isAbsoluteUri(base) ? resolveRelative(reference, base) : undefined;
}

/** Resolves a relative reference against an absolute base. */
function resolveRelative(reference: string, base: string): string {
  // In a `jar:` URI the path starts inside the archive, so that no reference leads out of it.
  const archive = /^jar:.*?!(?=\/)/i.exec(base)?.[0];
  if (archive) return archive + resolveRelative(reference, `x:${base.slice(archive.length)}`).slice(2);
  const [, , authority, path, query, fragment = ""] = PARTS.exec(reference)!;
  const [, scheme, baseAuthority = "", basePath, baseQuery = ""] = PARTS.exec(base)!;
  if (authority !== undefined) return scheme + authority + removeDotSegments(path) + (query ?? "") + fragment;
  if (path === "") return scheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority !== "" && basePath === "" ? "/" : basePath.slice(0, basePath.lastIndexOf("/") + 1);
  const merged = path.startsWith("/") ? path : folder + path;
  return scheme + baseAuthority + removeDotSegments(merged) + (query ?? "") + fragment;
}

/**
 * Resolves a reference to a resource. The base may also be a path, a Windows one too, or absent. The result is then the
 * resource's path in the same form, and a resolver gets it unchanged.
 */
export function resolveReference(reference: string, base: string | undefined): string {
  if (base === undefined || isAbsoluteUri(reference)) return reference;
  if (!/^[^/\\]{2,}:/.test(base)) base = base.replaceAll("\\", "/");
  if (isAbsoluteUri(base)) return resolveRelative(reference, base);
  if (base.startsWith("/") || reference.startsWith("/")) return resolveRelative(reference, `x:${base}`).slice(2);
  // Put a dummy folder in front for each "..". The ones that get removed tell how far above its start the path leads.
  const depth = `${base}/${reference}`.split("..").length;
  const full = resolveRelative(reference, `x:${"/\0".repeat(depth)}/${base}`);
  return "../".repeat(depth + 1 - full.split("\0").length) + full.replace(/^x:(\/\0)*\//, "");
}

function removeDotSegments(path: string): string {
  if (!path.startsWith(".") && !path.includes("/.")) return path;
  const segments = path.split("/");
  const kept: string[] = [];
  const floor = path.startsWith("/") ? 1 : 0;
  segments.forEach((segment, i) => {
    if (segment === ".." && kept.length > floor) kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (i === segments.length - 1) kept.push("");
  });
  return kept.join("/");
}

/** Spells a URI as the functions return it in a dialect. Saxon spells a local one `file:/a`. */
export function spelledUri(uri: string, { shortFileUris }: Dialect): string {
  return shortFileUris ? uri.replace(/^file:\/{3}(?!\/)/, "file:/") : uri;
}

/** The reverse of {@linkcode spelledUri}, so that both spellings name one document. */
export function longFileUri(uri: string, dialect: Dialect | undefined): string {
  return dialect?.shortFileUris ? uri.replace(/^file:\/(?!\/)/, "file:///") : uri;
}
