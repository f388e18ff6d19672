/** The picture of `fn:format-integer` (Functions and Operators section 4.6.1). */
import { hasDigit, parseDigitPattern } from "../../numbering/digits.ts";
import { type IntegerFormat, integerFormat } from "../../numbering/integer_format.ts";
import { fail, quote } from "../../model/error.ts";

export function parseIntegerPicture(picture: string, language: string | undefined): IntegerFormat {
  const reject = (fault: string): never => fail("FODF1310", `The picture ${quote(picture)} is invalid: ${fault}`);
  const semicolon = picture.lastIndexOf(";");
  const token = semicolon < 0 ? picture : picture.slice(0, semicolon);
  const [, numbering, variant = "", letters] =
    /^(?:([co])(?:\((.+)\))?)?([at])?$/.exec(picture.slice(token.length + 1)) ??
      reject(`what follows its last ";" is not a format modifier such as "o"`);
  if (token === "") reject("it has no format token");
  return integerFormat(
    hasDigit(token) ? parseDigitPattern(token) ?? reject(`it is not a pattern of digits such as "#,##0"`) : token,
    { language, ordinal: numbering === "o" ? variant : undefined, traditional: letters === "t" },
  );
}
