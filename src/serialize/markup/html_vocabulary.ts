/** What the HTML and XHTML output methods know of HTML. Names are in lower case. */

/** Makes a membership test from a space-separated list of names, without the cost of building a set. */
function names(list: string): (name: string) => boolean {
  const padded = ` ${list} `;
  return (name) => padded.includes(` ${name} `);
}

type NameSet = (name: string) => boolean;

export const isEmptyInHtml4: NameSet = names(
  "area base basefont br col embed frame hr img input isindex link meta param",
);

export const isVoidInHtml5: NameSet = names(
  "area base br col embed hr img input keygen link meta param source track wbr",
);

/** The elements next to which whitespace does not show. Any other, known or not, is inline. */
export const isBlock: NameSet = names(
  "address article aside base blockquote body caption center col colgroup dd details dialog dir div dl dt fieldset " +
    "figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html isindex legend li link " +
    "main menu meta nav noframes ol optgroup option p param pre section source style summary table tbody td tfoot th " +
    "thead title tr track ul",
);

const isInlineOnlyToLibxml = names(
  "article aside details dialog figcaption figure footer header hgroup main nav section source summary track",
);

/** The elements that libxml2 treats as blocks. It knows only HTML 4. */
export const isBlockToLibxml: NameSet = (name) =>
  isBlock(name) ? !isInlineOnlyToLibxml(name) : name === "area" || name === "noscript";

/** The further elements that the later libxml2 in browsers treats as blocks. */
export const isBlockToBrowsers: NameSet = names("bgsound keygen noembed source track wbr");

/** With the blocks, these are all the elements of HTML5. */
export const isPhrasing: NameSet = names(
  "a abbr area audio b bdi bdo br button canvas cite code data datalist del dfn em embed i iframe img input ins kbd " +
    "keygen label map mark meter noscript object output picture progress q rb rp rt rtc ruby s samp script select " +
    "small span strong sub sup template textarea time u var video wbr",
);

/** The elements inside which whitespace must stay as it is. */
export const isFormatted: NameSet = names("pre script style title textarea");

export const isBooleanAttribute: NameSet = names(
  "allowfullscreen async autofocus autoplay checked compact controls declare default defer disabled formnovalidate " +
    "hidden inert ismap itemscope loop multiple muted nohref nomodule noresize noshade novalidate nowrap open " +
    "playsinline readonly required reversed scoped seamless selected typemustmatch",
);

/** For each URI attribute, the elements on which it is one (Serialization 3.1 appendix D). */
export const URI_ATTRIBUTES: ReadonlyMap<string, readonly string[]> = new Map([
  ["action", ["form"]],
  ["archive", ["object"]],
  ["background", ["body"]],
  ["cite", ["blockquote", "del", "ins", "q"]],
  ["classid", ["object"]],
  ["codebase", ["applet", "object"]],
  ["data", ["object"]],
  ["datasrc", ["button", "div", "input", "object", "select", "span", "table", "textarea"]],
  ["for", ["script"]],
  ["formaction", ["button", "input"]],
  ["href", ["a", "area", "base", "link"]],
  ["icon", ["command"]],
  ["longdesc", ["frame", "iframe", "img"]],
  ["manifest", ["html"]],
  ["name", ["a"]],
  ["poster", ["video"]],
  ["profile", ["head"]],
  ["src", ["audio", "embed", "frame", "iframe", "img", "input", "script", "source", "track", "video"]],
  // The appendix also lists input/@value, which holds what a user typed: escaping it would corrupt forms.
  ["usemap", ["img", "input", "object"]],
]);
