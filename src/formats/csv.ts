export function csvRow(cells: readonly string[]): string {
  return cells.map((cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",");
}

/** The cells of each record, trimmed. A quoted cell may span lines. */
export function csvRecords(text: string): string[][] {
  const records = text.match(/(?:"[^"]*"|[^\r\n])+/g) ?? [];
  return records.map((record) =>
    [...`${record},`.matchAll(/((?:"[^"]*"|[^,])*),/g)].map(([, cell = ""]) =>
      cell
        .trim()
        .replace(/^"(.*)"$/s, "$1")
        .replaceAll('""', '"'),
    ),
  );
}
