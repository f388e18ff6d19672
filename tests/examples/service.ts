import { assertEquals, assertStringIncludes } from "@std/assert";
import { PROJECT, stop, until } from "../cli/support.ts";

/** Starts the example service with a command line, and checks its answers. */
export async function checkService(program: string, ...args: string[]): Promise<void> {
  const server = new Deno.Command(program, { args: [...args, "0"], stdin: "piped", stdout: "piped", stderr: "piped" })
    .spawn();
  try {
    const [address] = await until(server.stdout, /http:\S+\/$/m);
    const post = (body: string) => fetch(`${address}?language=de`, { method: "POST", body });
    const order = Deno.readTextFileSync(`${PROJECT}examples/edge/order.xml`);
    // There are more requests than workers, so that some wait in the queue.
    for (const good of await Promise.all([order, order, order].map(post))) {
      assertEquals([good.status, good.headers.get("content-type")], [200, "text/html; charset=utf-8"]);
      assertStringIncludes(await good.text(), "<li>2 × Tea</li><li>1 × Teapot</li></ul><p>Summe: 21.00</p>");
    }
    const invalid = await post(order.replace(`quantity="1"`, `quantity="0"`));
    assertEquals([invalid.status, await invalid.json()], [422, [{
      id: "quantity",
      description: "The quantity of Teapot must be a whole number from 1 up.",
      path: "/order/line[2]",
      line: 3,
    }]]);
    const malformed = await post("<order>\n<line></order>");
    const { code, line } = await malformed.json();
    assertEquals([malformed.status, code, line], [400, "FODC0002", 2]);
    const long = await post(order.padEnd(1_000_001));
    await long.body?.cancel();
    assertEquals(long.status, 413);
  } finally {
    await stop(server);
  }
}
