import type { ScalarType } from "./nodes.js";

const BOOLEANS = /^(?:[Yy]es|YES|[Nn]o|NO|[Tt]rue|TRUE|[Ff]alse|FALSE|[Oo]n|ON|[Oo]ff|OFF)$/;
const INTEGER = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const FLOAT =
  /^(?:(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(Z|[-+]\d\d?(?::\d\d)?))?)?$/;
const MAX_NUMBER_LENGTH = 4300;

/** The type that YAML 1.1, as PyYAML reads it, gives to an unquoted value. */
export function implicitType(text: string): ScalarType {
  if (text.length > "false".length && text >= "A") return "str";
  if (/^(?:~|[Nn]ull|NULL|)$/.test(text)) return "null";
  if (BOOLEANS.test(text)) return "bool";
  if (!/^[-+.\d]/.test(text)) return text === "<<" ? "merge" : text === "=" ? "value" : "str";
  if (INTEGER.test(text)) return "int";
  if (FLOAT.test(text)) return "float";
  return TIMESTAMP.test(text) && text.length >= "2000-01-01".length ? "timestamp" : "str";
}

function printInteger(text: string): string | undefined {
  const [, sign, digits = ""] = /^([-+]?)(.*)$/s.exec(text.replaceAll("_", "")) ?? [];
  if (!/^(?:0b[01]+|0x[\da-fA-F]+|0[0-7]*|[1-9]\d*(?::\d+)*)$/.test(digits) || digits.length > MAX_NUMBER_LENGTH)
    return undefined;
  const places = /^0\d/.test(digits) ? [`0o${digits}`] : digits.split(":");
  return String(places.reduce((sum, place) => sum * 60n + BigInt(place), 0n) * (sign === "-" ? -1n : 1n));
}

function printFloat(text: string): string | undefined {
  const [, sign, digits = ""] = /^([-+]?)(.*)$/s.exec(text.replaceAll("_", "").toLowerCase()) ?? [];
  if (digits === ".nan") return "nan";
  const minus = sign === "-" ? "-" : "";
  const size =
    digits === ".inf" ? Infinity : digits.split(":").reduce((sum, place) => sum * 60 + Number(place || Number.NaN), 0);
  if (Number.isNaN(size)) return undefined;
  if (size === Infinity) return `${minus}inf`;
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return minus + size.toExponential().replace(/([-+])(\d)$/, "$10$2");
  return minus + (Number.isInteger(size) ? size.toFixed(1) : String(size));
}

function printTimestamp(text: string): string | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const zone = match[8]?.replace("Z", "+0");
  const [zoneHours = 0, zoneMinutes = 0] = zone?.slice(1).split(":").map(Number) ?? [];
  const shift = zoneHours * 60 + zoneMinutes;
  // The calendar repeats every 400 years, and `Date` takes a year below 100 for 19xx.
  const daysInMonth = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  const validDay = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth;
  if (!validDay || hour > 23 || minute > 59 || second > 59 || shift >= 24 * 60) return undefined;

  const pad = (...numbers: number[]): string[] => numbers.map((number) => String(number).padStart(2, "0"));
  const date = [match[1], ...pad(month, day)].join("-");
  if (match[4] === undefined) return date;
  const fraction = (match[7] ?? "").slice(0, 6).padEnd(6, "0");
  const offset = zone ? (shift ? zone[0] : "+") + pad(Math.floor(shift / 60), shift % 60).join(":") : "";
  return `${date} ${pad(hour, minute, second).join(":")}${Number(fraction) ? `.${fraction}` : ""}${offset}`;
}

/** What Python prints for the text as a value of that type, or `undefined` where PyYAML raises. */
export function printAs(type: ScalarType, text: string): string | undefined {
  switch (type) {
    case "null":
      return "None";
    case "bool":
      return /^(?:yes|true|on)$/i.test(text) ? "True" : /^(?:no|false|off)$/i.test(text) ? "False" : undefined;
    case "int":
      return printInteger(text);
    case "float":
      return printFloat(text);
    case "timestamp":
      return printTimestamp(text);
    default:
      return text;
  }
}
