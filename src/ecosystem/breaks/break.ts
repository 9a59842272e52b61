/** One way in which a DuckDB release breaks C++ that the release before took. */
export interface Break {
  /** What changed. It follows "In DuckDB <release>, ". */
  change: string;
  /** What to write instead. */
  cure: string;
  /** Matches what a compiler, or DuckDB at run time, says of it. Quotes are plain `'`. */
  error?: RegExp;
}
