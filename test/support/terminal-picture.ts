const COLORS = { 31: "#ff7b72", 32: "#7ee787", 33: "#e3b341", 36: "#79c0ff" };
const [CHARACTER_WIDTH, LINE_HEIGHT, MARGIN] = [7.9, 18, 16];

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function spans(line) {
  const style = {};
  return line.split(/\x1b\[(\d+)m/).map((part, at) => {
    if (at % 2 === 0)
      return (
        part &&
        `<tspan fill="${style.color ?? (style.dim ? "#8b949e" : "#e6edf3")}"${style.bold ? ' font-weight="bold"' : ""}>${escaped(part)}</tspan>`
      );
    if (Number(part) > 30) style.color = COLORS[part];
    else Object.assign(style, { bold: part === "1", dim: part === "2" });
    return "";
  });
}

/** Coloured terminal output as an SVG. */
export function terminalPicture(output) {
  const lines = output.trimEnd().split("\n");
  const width =
    Math.ceil(Math.max(...lines.map((line) => line.replace(/\x1b\[\d+m/g, "").length)) * CHARACTER_WIDTH) + 2 * MARGIN;
  const height = lines.length * LINE_HEIGHT + 2 * MARGIN;
  const texts = lines.map(
    (line, at) =>
      `<text x="${MARGIN}" y="${MARGIN + 13 + at * LINE_HEIGHT}" xml:space="preserve">${spans(line).join("")}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
${texts.join("\n")}
</svg>
`;
}
