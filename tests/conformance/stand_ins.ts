/** Documents of many megabytes that a copy of the suite may have left out, and smaller ones of the same shape. */

const LARGE_FILES = /\/strm\/docs\/big-transaction(s|-content)\.xml$/;

export const hasStandIn = (uri: string) => LARGE_FILES.test(uri);

/** Enough transactions to fill more than one default window. */
export function standIn(uri: string): string | undefined {
  if (!hasStandIn(uri)) return undefined;
  const transactions = Array.from({ length: 1600 }, (_, i) => {
    const value = ((i * 7919 % 20011 - 9000) / 100).toFixed(2);
    const date = new Date(Date.UTC(2006, 1, 13 + (i >> 3))).toISOString().slice(0, 10);
    return uri.endsWith("content.xml")
      ? `  <transaction><value>${value}</value><date>${date}</date></transaction>\n`
      : `  <transaction value="${value}" date="${date}"/>\n`;
  });
  return `<account nr="76543210">\n  <account-number>01234567</account-number>\n${transactions.join("")}</account>`;
}
