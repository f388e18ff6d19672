import { assertEquals, assertStringIncludes } from "@std/assert";
import { root, xsd } from "../validation/xsd/support.ts";
import { Folder } from "./support.ts";

const FILES = {
  "r.xsd": xsd(
    `<xs:include schemaLocation="urn:types"/>` +
      root(`<xs:sequence><xs:element name="n" type="t" maxOccurs="unbounded"/></xs:sequence>`),
  ),
  "types.xsd": `<!DOCTYPE xs:schema SYSTEM "absent.dtd">` +
    xsd(`<xs:simpleType name="t"><xs:restriction base="xs:int"/></xs:simpleType>`),
  "catalog.xml":
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:types" uri="types.xsd"/></catalog>`,
  "in/a.xml": "<r><n>1</n></r>",
  "in/b.xml": "<r>\n  <n>x</n><n>y</n></r>",
  "in/deep/c.xml": "<r><n>1</r>",
};
const VALIDATE = "validate r.xsd --catalog catalog.xml --quiet";

Deno.test("jute validate has an exit code for each way to fail, and shows a caret", async () => {
  using folder = new Folder(FILES);
  assertEquals(await folder.jute(`${VALIDATE} in/a.xml`), { code: 0, out: "", err: "" });
  assertEquals(await folder.jute(`${VALIDATE} - --max-errors 1`, { input: FILES["in/b.xml"] }), {
    code: 7,
    out: "",
    err:
      `-:2:3: error cvc-datatype-valid.1.2.1: The element n has the value "x"; expected an xs:int (a whole number from -2147483648 up to 2147483647)
 2 |   <n>x</n><n>y</n></r>
   |   ^
  at /r/n[1]
-: stopped after 1 error; --max-errors raises the limit
- is not valid
`,
  });
  assertEquals((await folder.jute(`${VALIDATE} absent.xml`)).code, 4);
  const { code, err } = await folder.jute("validate r.xsd in/a.xml");
  assertEquals(code, 3);
  assertStringIncludes(err, "error src-resolve: There is no type named t");
});

Deno.test("workers report a folder as JSON, in the order of its files", async () => {
  using folder = new Folder(FILES);
  const { code, out } = await folder.jute(`${VALIDATE} in --json --jobs 2`);
  const { valid, files } = JSON.parse(out);
  assertEquals([code, valid], [7, false]);
  assertEquals(
    files.map((
      { file, errors }: { file: string; errors: { path: string }[] },
    ) => [file, errors.map(({ path }) => path)]),
    [
      ["in/a.xml", []],
      ["in/b.xml", ["/r/n[1]", "/r/n[2]"]],
      ["in/deep/c.xml", ["/r/n[1]"]],
    ],
  );
});

Deno.test("an error in a file too large to hold is quoted too", async () => {
  using folder = new Folder({
    ...FILES,
    "big.xml": `<r>${`<!--${"é".repeat(5000)}-->\n`.repeat(900)}<!--é--><n>x</n></r>`,
  });
  assertStringIncludes(
    (await folder.jute(`${VALIDATE} big.xml`)).err,
    " 901 | <!--é--><n>x</n></r>\n     |         ^\n",
  );
});
