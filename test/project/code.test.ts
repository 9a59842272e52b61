import { expect, test } from "vitest";
import { CodeFile } from "../../src/formats/code/code-file.js";
import { maskCode } from "../../src/formats/code/mask.js";
import { callbacksIn } from "../../src/project/code/callbacks.js";
import { entryPointsIn } from "../../src/project/code/own-entries.js";
import { projectDir, rulesOf } from "../support/fixtures.js";
import { filesOf, times } from "../support/memory-files.js";
import { seededRandom } from "../support/random.js";

const codeOf = (path, text) => new CodeFile(filesOf({ [path]: text }).get(path));
const escaped = (text) => text.replaceAll('"', '\\"');

const IN_BOTH = [(text) => `// ${text}\n`, (text) => `/* " ${text} // */`, (text) => `"\\\\\\" /* ${escaped(text)}"`];

/** Each puts a text where it is no code. */
const HIDERS = {
  rust: [
    ...IN_BOTH,
    (text) => `/* /* */ ${text} */`,
    (text) => `"\n${escaped(text)}\\\\"`,
    (text) => `r##"a"# ${text} \\"##`,
    (text) => `br#"${text} "#`,
  ],
  c: [...IN_BOTH, (text) => `// \\\n${text}\n`, (text) => `R"x()" ${text}\n)x"`, (text) => `u8R"-(${text})-"`],
};

/** Code that might be taken for the start of a comment or a string. */
const DECOYS = {
  rust: ["'\"'", "b'\\''", "&'a str", "<'a, 'b>", "'\\u{22}'", "r#type", "a / b", "'/'", "// \\\n"],
  c: ["'\"'", "'\\''", "1'000'000", "a / *b", "'\\\\'", "/* /* */"],
};

test.for(["rust", "c"])("masking %s keeps every offset and all the code, and nothing else", (language) => {
  const { below, pick } = seededRandom(3);
  for (let round = 0; round < 300; round++) {
    const parts = times(8, () => [pick(HIDERS[language])("HIDDEN é😀"), pick(DECOYS[language]), "CODE"][below(3)]);
    const text = parts.join(" ");
    const masked = maskCode(text, language);
    const offsets = (of, pattern) => Array.from(of.matchAll(pattern), ({ index }) => index);
    expect(offsets(masked, /CODE|HIDDEN|\n|$/g), text).toEqual(offsets(text, /CODE|\n|$/g));
  }
});

test.for([
  ["a.rs", '#[duckdb_entrypoint_c_api(ext_name = "found")]'],
  ["a.rs", "entry_point!(found_init_c_api, register);"],
  ["a.rs", '#[no_mangle] extern "C" fn found_init_c_api() {}'],
  ["a.rs", '#[export_name = "found_init_c_api"]'],
  ["a.cpp", "DUCKDB_CPP_EXTENSION_ENTRY(found, loader) {}"],
  ["a.cpp", "void found_duckdb_cpp_init(ExtensionLoader &loader) {}"],
  ["a.cpp", "void found_init(duckdb::DatabaseInstance &db) {}"],
  ["a.c", "bool found_init_c_api(duckdb_extension_info info, void *access) {}"],
])("in %s, %s is an entry point only as code", ([path, entry]) => {
  const namesIn = (text) => entryPointsIn(codeOf(path, text)).map(({ name }) => name);
  expect(namesIn(entry)).toEqual(["found"]);
  for (const hide of HIDERS[path === "a.rs" ? "rust" : "c"]) expect(namesIn(hide(entry)), hide(entry)).toEqual([]);
});

test.for([
  ["a.rs", "use duckdb::{Connection, duckdb_entrypoint_c_api};"],
  ["a.rs", 'extern "C" { fn other_init_c_api(); }'],
  ["a.rs", "fn other_init_c_api() {}"],
  ["a.c", "bool other_init_c_api(void *info, void *access);"],
  ["a.c", "static bool setup(duckdb_extension_info info, struct duckdb_extension_access *access) {}"],
  ["a.cpp", "#define DUCKDB_CPP_EXTENSION_ENTRY(name, loader) void start()"],
  ["a.c", "#ifdef DUCKDB_EXTENSION_ENTRYPOINT\n#endif"],
])("in %s, %j is no entry point", ([path, text]) => {
  expect(entryPointsIn(codeOf(path, text))).toEqual([]);
});

test("a panic counts only as code, directly in a callback", () => {
  const panicsIn = (body) =>
    callbacksIn(codeOf("a.rs", `fn before() { a.unwrap() }\nextern "C" fn run() { ${body} }\nfn after() { panic!() }`))
      .flatMap(({ panics }) => panics)
      .map(({ file, start, end }) => file.text.slice(start, end));
  const body = 'a.unwrap(); b\n .expect("b"); panic!();';
  expect(panicsIn(body)).toEqual(["unwrap", "expect", "panic!"]);
  expect(panicsIn(`guard(|| { ${body} }); let run = move || { ${body} }; a.unwrap_or(1);`)).toEqual([]);
  for (const hide of HIDERS.rust) expect(panicsIn(hide(body.replace("\n", "")))).toEqual([]);
});

test("a call outside the C API counts only as code that is always compiled", async () => {
  const call = "duckdb_scalar_function_set_bind(function, bind);";
  const rulesWith = (text) => rulesOf(projectDir("c", { "src/my_ext.c": ["return true;", `\n${text}\n`] }));
  expect(await rulesWith(`#ifndef GUARD\n#define GUARD\n${call}\n#endif`)).toEqual(["abi/function-outside-api"]);
  const hidden = [...HIDERS.c.map((hide) => hide(call)), `#if NEW\n#if A\n#endif\n${call}\n#endif`, `api->${call}`];
  expect(await rulesWith(hidden.join("\n"))).toEqual([]);
});
