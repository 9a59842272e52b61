/** Crates whose build needs more than Cargo. */

export interface NativeCrate {
  /** It does so only with one of these features. `default` counts. */
  with?: readonly string[];
  /** It does so only at the versions that this matches. */
  versions?: RegExp;
}

/** These need the system's OpenSSL on Linux, unless a feature has it built from source. */
export const OPENSSL_CRATES: ReadonlyMap<string, NativeCrate> = new Map<string, NativeCrate>([
  ...[
    "openssl-sys",
    "openssl",
    "native-tls",
    "tokio-native-tls",
    "hyper-tls",
    "postgres-native-tls",
    "postgres-openssl",
    "ssh2",
    "libssh2-sys",
  ].map((crate) => [crate, {}] as const),
  ["reqwest", { with: ["default", "default-tls", "native-tls"], versions: /^\D*0\.1[0-2]\b/ }],
  ["git2", { with: ["default", "https", "ssh"], versions: /^\D*0\.(?:1\d|20)\b/ }],
  ["curl", { with: ["default", "ssl"] }],
  ["ureq", { with: ["native-tls"] }],
  ["tungstenite", { with: ["native-tls"] }],
  ["tokio-tungstenite", { with: ["native-tls"] }],
]);
export const OPENSSL_BINDINGS = "openssl-sys";
export const OPENSSL_SOURCES = "openssl-src";

/** These compile C or C++ into the library. */
export const CRATES_WITH_C: ReadonlyMap<string, NativeCrate> = new Map<string, NativeCrate>([
  ...`aws-lc-sys aws-lc-rs ring zstd zstd-sys lz4 lz4-sys xz2 lzma-sys liblzma liblzma-sys bzip2-sys libz-sys libz-ng-sys
    libdeflater libdeflate-sys onig onig_sys pcre2 pcre2-sys mimalloc libmimalloc-sys git2 libgit2-sys rocksdb
    librocksdb-sys tree-sitter secp256k1 secp256k1-sys pg_query`
    .split(/\s+/)
    .map((crate) => [crate, {}] as const),
  ["libsqlite3-sys", { with: ["bundled"] }],
  ["rusqlite", { with: ["bundled", "bundled-full"] }],
  ["mlua", { with: ["vendored"] }],
]);

/** With it, a build script compiles C of its own. */
export const C_COMPILER_CRATE = "cc";

/** What these need is for their build scripts, and stays out of the library. */
export const BUILD_ONLY_NEEDS = ["libduckdb-sys"];

/** From this version on, the `duckdb` crate catches a panic in a callback and makes it a SQL error. */
export const DUCKDB_RS_CATCHES_SINCE = "1.20001.0";
