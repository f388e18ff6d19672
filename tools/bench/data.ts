/** Seeded source documents for the workloads. `scale` 1 gives about 10 MB; size is linear in it. */

function random(seed: number): (below: number) => number {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor(seed / 2 ** 32 * below);
  };
}

const SYLLABLES = "ka lo mi ren tus da fe or in sha pel que ist an bro vu né zü".split(" ");
const COUNTRIES = "DE FR GB US JP BR IN PL ES SE".split(" ");
const pad = (n: number): string => String(n).padStart(2, "0");

function prose(next: (below: number) => number): (count: number) => string {
  const words = Array.from(
    { length: 4000 },
    () => Array.from({ length: 1 + next(3) }, () => SYLLABLES[next(SYLLABLES.length)]).join(""),
  );
  return (count) => Array.from({ length: count }, () => words[next(1 + next(words.length))]).join(" ");
}

/** Record-shaped data: customers, products and orders. One order in ten has a bad date or a zero count. */
export function orders(scale: number): string {
  const next = random(1);
  const say = prose(next);
  const out = ['<?xml version="1.0" encoding="UTF-8"?>\n<shop>\n'];
  const customers = Math.ceil(4000 * scale);
  const products = Math.ceil(2000 * scale);
  for (let i = 0; i < customers; i++) {
    out.push(
      `  <customer id="c${i}" country="${COUNTRIES[next(10)]}">\n    <name>${say(2)} &amp; ${say(1)}</name>\n` +
        `    <city>${say(1)}</city>\n  </customer>\n`,
    );
  }
  for (let i = 0; i < products; i++) {
    out.push(
      `  <product sku="p${i}">\n    <title>${say(4)}</title>\n    <tags>${
        say(5).replaceAll(" ", ",")
      }</tags>\n  </product>\n`,
    );
  }
  for (let i = 0; i < Math.ceil(22000 * scale); i++) {
    const fault = next(20);
    const date = fault === 0 ? "n/a" : `202${next(5)}-${pad(1 + next(12))}-${pad(1 + next(28))}`;
    out.push(
      `  <order id="o${i}" customer="c${next(customers)}" date="${date}" parcels="${fault === 1 ? 0 : 1 + next(4)}">\n`,
    );
    for (let lines = 1 + next(5); lines > 0; lines--) {
      out.push(
        `    <line sku="p${next(products)}">\n      <quantity>${1 + next(9)}</quantity>\n` +
          `      <price>${next(500)}.${pad(25 * next(4))}</price>\n    </line>\n`,
      );
    }
    out.push(`    <note>${say(6)}</note>\n  </order>\n`);
  }
  return out.join("") + "</shop>\n";
}

/** Document-shaped data: a namespaced book with mixed content, cross-references and non-Latin text. */
export function book(scale: number): string {
  const next = random(2);
  const say = prose(next);
  const chapters = Math.ceil(200 * scale);
  const inline = (): string =>
    [
      `<emphasis>${say(2)}</emphasis>`,
      `<emphasis role="strong">${say(1)}</emphasis>`,
      `<code>${say(1)} &lt; ${next(99)}</code>`,
      `<xref to="s${next(chapters)}-${next(10)}"/>`,
      `<link href="https://example.org/?a=${next(999)}&amp;b=1">${say(2)}</link>`,
      `— “${say(2)}”`,
    ][next(6)];
  const para = (): string => `<para>${say(12)} ${inline()} ${say(10)}, ${inline()} ${say(8)}.</para>`;
  const out = [`<?xml version="1.0" encoding="UTF-8"?>\n<book xmlns="urn:example:book">\n<title>${say(3)}</title>\n`];
  for (let c = 0; c < chapters; c++) {
    out.push(`<chapter id="c${c}">\n<title>${say(3)}</title>\n`);
    for (let s = 0; s < 10; s++) {
      out.push(`<section id="s${c}-${s}">\n<title>${say(4)}</title>\n`);
      for (let p = 0; p < 10; p++) out.push(para(), "\n");
      out.push(`<list>${[0, 1, 2].map(() => `<item>${para()}</item>`).join("\n")}</list>\n`);
      out.push(
        `<table>${[0, 1, 2, 3].map(() => `<row>${`<cell>${say(2)}</cell>`.repeat(3)}</row>`).join("\n")}</table>\n`,
      );
      out.push(`<!-- ${say(3)} --><remark>${say(5)}</remark>\n</section>\n`);
    }
    out.push("</chapter>\n");
  }
  return out.join("") + "</book>\n";
}
