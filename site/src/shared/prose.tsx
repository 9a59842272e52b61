/** A message of duckext, in which code stands between backticks. It may quote the user, so it is never read as HTML. */
export const prose = (text: string) =>
  text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part));
