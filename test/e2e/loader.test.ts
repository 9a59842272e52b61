import { join } from "node:path";
import { expect, test } from "vitest";
import { appendFooter } from "../../src/binary/footer.js";
import { inspectExtension } from "../../src/binary/inspect.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { tempDir } from "../support/files.js";
import { compileLibrary } from "../support/libraries.js";
import { needs, python } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);

const ENTRY_POINTS = {
  c: "_Bool probe_init_c_api(void *info, void *access) { return 1; }",
  cV2: `struct input { const void *(*get_api)(void *, const char *); void *extension; };
        void probe_init_c_api_v2(struct input *input) { input->get_api(input->extension, "v2.0.0"); }`,
  cpp: "void probe_duckdb_cpp_init(void *loader) {}",
  legacy: "void probe_init(void *database) {}",
};

const C_API_VERSIONS = "v0.0.1 v1.0.0 v1.2.0 v01.2.0 v1.2.1 v1.4.5 v1.5.6 v1.5.7 v1.6.0 v2.0.0 1.2.0 v1.2 v1.2.0-dev";
const PORTABLE = { entry: "c", abiType: "C_STRUCT", duckdbVersion: "v1.2.0" };

const CASES = [
  ...Object.keys(ENTRY_POINTS).flatMap((entry) => [
    ...C_API_VERSIONS.split(" ").map((duckdbVersion) => ({ entry, abiType: "C_STRUCT", duckdbVersion })),
    ...["C_STRUCT_UNSTABLE", "CPP", "", "c_struct"].flatMap((abiType) =>
      [...RELEASES, "v1.5.5", "2.0.0", ""].map((duckdbVersion) => ({ entry, abiType, duckdbVersion })),
    ),
  ]),
  ...["other", "PROBE", "probe.v1", ".probe", "libprobe"].map((stem) => ({
    ...PORTABLE,
    file: `${stem}.duckdb_extension`,
  })),
  { ...PORTABLE, file: "probe.so" },
  { ...PORTABLE, platform: "windows_amd64" },
  { ...PORTABLE, platform: "linux" },
  { ...PORTABLE, stamps: 2 },
];

// A failed load can leave a database unusable, so each file gets its own.
const TRY_LOADING = `
import duckdb, json, sys
def loads(path):
    with duckdb.connect(config={"allow_unsigned_extensions": "true", "threads": 1}) as connection:
        try:
            connection.load_extension(path)
            return True
        except duckdb.Error:
            return False
print(json.dumps([loads(path) for path in json.load(sys.stdin)]))
`;

let stamped;

function stampAll() {
  const libraries = new Map(Object.entries(ENTRY_POINTS).map(([entry, source]) => [entry, compileLibrary(source)]));
  const platform = hostPlatform();
  return CASES.map(({ entry, file = "probe.duckdb_extension", stamps = 1, ...stamp }) => {
    let bytes = libraries.get(entry);
    for (let count = 0; count < stamps; count++) {
      bytes = appendFooter(bytes, { platform, extensionVersion: "v0.1.0", ...stamp });
    }
    return join(tempDir({ [file]: bytes }), file);
  });
}

test.for(RELEASES)("inspect's verdict on each stamp is what DuckDB %s does", (release, context) => {
  needs(context, "cc", "python", release);
  stamped ??= stampAll();
  const real = python(TRY_LOADING, stamped, { duckdb: release });
  const predicted = stamped.map((path) => inspectExtension(path).releases.find((it) => it.release === release).loads);
  const labelled = (verdicts) => verdicts.map((loads, index) => `${JSON.stringify(CASES[index])}: ${loads}`);
  expect(labelled(predicted)).toEqual(labelled(real));
  expect(real.filter(Boolean).length).toBeGreaterThanOrEqual(10);
});
