/** Uses a plug-in of this folder without the command. What a plug-in gives are options of `compile`. */
import * as jute from "@jute/xslt";

/** Runs the stylesheet beside a plug-in on `numbers.xml`, and prints the result. */
export async function demonstrate(pluginUrl: string): Promise<void> {
  const plugin = (await import(pluginUrl)).default;
  const read = (url: string): string => Deno.readTextFileSync(new URL(url, import.meta.url));
  const sheet = jute.compile(
    read(pluginUrl.replace(/ts$/, "xsl")),
    typeof plugin === "function" ? plugin(jute) : plugin,
  );
  console.log(sheet.transform(read("numbers.xml")).output);
}
