import type { Inspection } from "../binary/inspect.js";
import type { Style } from "../support/style.js";
import { inert, printable } from "../support/text.js";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;

function entryText({ entry: { expected, exported } }: Inspection): string {
  const found = expected.find((symbol) => exported?.includes(symbol));
  return found ?? `${expected.join(" or ")} (${exported ? "not exported" : "could not be checked"})`;
}

function facts(inspection: Inspection): [label: string, value: string][] {
  const { footer, format, machines, size, compressed, signed, loadsIn } = inspection;
  const file = [format ?? "unknown format", ...machines, `${size} bytes${compressed ? " when unpacked" : ""}`];
  return [
    ["Extension", inspection.name],
    ["Version", footer.extensionVersion || "(none)"],
    ["Platform", footer.platform],
    ["ABI type", footer.abiType || "CPP (left empty)"],
    [footer.abiType === "C_STRUCT" ? "C API" : "DuckDB", footer.duckdbVersion],
    ["File", file.join(", ")],
    ["Entry point", entryText(inspection)],
    ["Signature", signed ? "signed (DuckDB verifies it on loading)" : "unsigned (needs allow_unsigned_extensions)"],
    ["Loads in", loadsIn ? `DuckDB ${loadsIn.release} ${loadsIn.andLater ? "and later" : "only"}` : "no release"],
  ];
}

export function describeStamp({ abiType, duckdbVersion, extensionVersion, platform }: Inspection["footer"]): string {
  return printable(`version ${extensionVersion}, ${abiType} ${duckdbVersion}, for ${platform}`);
}

export function describeFindings(findings: Inspection["findings"], style: Style): string {
  return findings
    .map(({ rule, severity, message, help }) => {
      const heading = `${style[COLOURS[severity]](severity)} ${style.dim(rule)}`;
      return `${heading}: ${printable(message)}\n  ${style.cyan("help")}: ${printable(help)}\n`;
    })
    .join("");
}

/** An inspection as text for a terminal. */
export function describeInspection(inspection: Inspection, style: Style): string {
  const sections = [
    [
      style.bold(printable(inspection.path)),
      ...facts(inspection).map(([label, value]) => `  ${style.dim(label.padEnd(12))} ${printable(value)}`),
    ],
    inspection.releases.map(
      ({ release, reason }) =>
        `  ${release.padEnd(12)} ${reason === null ? style.green("loads") : `${style.red("refuses")}: ${reason}`}`,
    ),
  ];
  const texts = [...sections.map((lines) => `${lines.join("\n")}\n`), describeFindings(inspection.findings, style)];
  return inert(texts.filter(Boolean).join("\n"));
}
