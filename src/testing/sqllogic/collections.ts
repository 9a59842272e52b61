const words = (text: string): string[] => text.trim().split(/\s+/);

const SIGNED = words("tinyint smallint integer bigint hugeint");
const UNSIGNED = SIGNED.map((type) => `u${type}`);
const INTEGRAL = [...SIGNED, ...UNSIGNED];
const NUMERIC = [...INTEGRAL, "float", "double"];

const COLLECTIONS = new Map([
  ["<signed>", SIGNED],
  ["<unsigned>", UNSIGNED],
  ["<integral>", INTEGRAL],
  ["<numeric>", NUMERIC],
  ["<alltypes>", [...NUMERIC, "bool", "interval", "varchar"]],
  ["<compression>", words("none uncompressed rle bitpacking dictionary fsst dict_fsst alp alprd")],
  [
    // The columns of test_all_types().
    "<all_types_columns>",
    words(`
      bool tinyint smallint int bigint hugeint uhugeint utinyint usmallint uint ubigint
      date time timestamp timestamp_s timestamp_ms timestamp_ns time_tz timestamp_tz
      float double dec_4_1 dec_9_4 dec_18_6 dec38_10 uuid interval varchar blob bit
      small_enum medium_enum large_enum int_array double_array date_array timestamp_array
      timestamptz_array varchar_array nested_int_array struct struct_of_arrays array_of_structs
      map union fixed_int_array fixed_varchar_array fixed_nested_int_array
      fixed_nested_varchar_array fixed_struct_array struct_of_fixed_array
      fixed_array_of_int_list list_of_fixed_int_array`),
  ],
]);

/** The values of a `foreach`: `<numeric>` stands for a list of types, and `!x` takes `x` out. */
export function expandCollections(tokens: readonly string[]): string[] {
  const values: string[] = [];
  for (const token of tokens) {
    const removed = token.startsWith("!") ? values.indexOf(token.slice(1)) : -1;
    if (removed >= 0) values.splice(removed, 1);
    else values.push(...(COLLECTIONS.get(token.toLowerCase()) ?? [token]));
  }
  return values;
}

const IN_PYTHON_RUNNER = new Map([
  ...COLLECTIONS,
  ["<integral>", SIGNED],
  ["<numeric>", words("float double")],
  ["<alltypes>", words("bool interval varchar")],
  ["<compression>", COLLECTIONS.get("<compression>")?.filter((name) => name !== "dict_fsst")],
]);

/** The same for the registry's runner in Python, whose lists are shorter, and to which `!x` is a value. */
export const expandAsPythonRunner = (tokens: readonly string[]): string[] =>
  tokens.flatMap((token) => IN_PYTHON_RUNNER.get(token.toLowerCase()) ?? [token]);
