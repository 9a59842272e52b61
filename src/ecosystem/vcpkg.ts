export interface Port {
  /** What `find_package` calls it, where that is not the port's name with or without `lib`. */
  packages?: string;
  /** Ports that may come with it. */
  brings?: string;
  /** The Linux image has, or may have, a copy of its own. */
  inImage?: true;
  /** How the names of its headers start. A port without this can be used with no code to link. */
  headers?: string;
  /** What it puts into an include folder, where that is more or other than the port's name. */
  files?: string;
  /** Its libraries, without `lib`, where they have another name than the port. */
  libraries?: string;
  /** How its C names start, where that is not with the port's name. */
  names?: RegExp;
}

/** Ports whose dependencies are known. Any other may bring any package with it. */
export const PORTS: Readonly<Record<string, Port>> = {
  "vcpkg-cmake": {},
  "vcpkg-cmake-config": {},
  openssl: {
    headers: "openssl/",
    inImage: true,
    libraries: "ssl crypto",
    names: /\b(?:SSL|EVP|OSSL|X509|BIO|BN|PEM|RSA|EC|ERR|HMAC|TLS|CRYPTO|ASN1)\w*_/,
  },
  zlib: {
    headers: "zlib.h",
    inImage: true,
    files: "zlib.h zconf.h",
    libraries: "z",
    names: /\b(?:(?:de|in)flate|gz[a-z]|z_|Z_|crc32|adler32|(?:un)?compress)/,
  },
  expat: { headers: "expat", inImage: true, files: "expat.h expat_config.h expat_external.h", names: /\bXML_/ },
  libxml2: {
    headers: "libxml/",
    brings: "zlib libiconv liblzma",
    inImage: true,
    names: /\b(?:xml|html|XML_|HTML_)[A-Z]/,
  },
  libiconv: { headers: "iconv.h", inImage: true, files: "" },
  liblzma: { headers: "lzma.h", inImage: true, files: "lzma.h lzma" },
  bzip2: { headers: "bzlib.h", inImage: true, files: "bzlib.h", libraries: "bz2", names: /\bBZ2?_/ },
  zstd: { headers: "zstd.h", inImage: true, files: "zstd.h zstd_errors.h zdict.h" },
  sqlite3: { headers: "sqlite3.h", inImage: true, files: "sqlite3.h sqlite3ext.h", names: /\bSQLITE_/ },
  libpng: { headers: "png.h", brings: "zlib", inImage: true, files: "png.h pngconf.h pnglibconf.h" },
  curl: { headers: "curl/", brings: "zlib openssl nghttp2 libssh2 brotli zstd c-ares" },
  lz4: { headers: "lz4", files: "lz4.h lz4frame.h lz4hc.h" },
  snappy: { headers: "snappy" },
  brotli: { headers: "brotli/" },
  miniz: { headers: "miniz" },
  libzip: { headers: "zip.h", brings: "zlib bzip2 openssl", files: "zip.h zipconf.h" },
  "libjpeg-turbo": {
    headers: "jpeglib.h",
    packages: "JPEG",
    files: "jpeglib.h jconfig.h jerror.h jmorecfg.h",
    libraries: "jpeg",
  },
  libwebp: { headers: "webp/" },
  libsodium: { headers: "sodium" },
  libuv: { headers: "uv.h" },
  "yaml-cpp": { headers: "yaml-cpp/" },
  pugixml: { headers: "pugixml" },
  tinyxml2: { headers: "tinyxml2" },
  simdjson: { headers: "simdjson" },
  yyjson: { headers: "yyjson.h" },
  roaring: { headers: "roaring/" },
  geos: { headers: "geos" },
  abseil: { headers: "absl/", packages: "absl", files: "absl", names: /\babsl\b/ },
  re2: { headers: "re2/", brings: "abseil" },
  protobuf: { headers: "google/protobuf/", brings: "abseil utf8-range zlib", files: "google" },
  xxhash: {},
  fmt: {},
  spdlog: { brings: "fmt" },
  "nlohmann-json": { files: "nlohmann" },
  rapidjson: {},
  eigen3: {},
  utfcpp: { packages: "utf8cpp" },
  "cpp-httplib": { packages: "httplib", brings: "brotli openssl zlib", files: "httplib.h", names: /httplib/ },
};

/** The header of the C++ template, which has only macros. */
export const MACROS_ONLY_HEADER = "openssl/opensslv.h";

/** Packages that come from the machine or a toolchain, or that the pipeline's toolchains install. */
export const NOT_FROM_VCPKG =
  /^(?:Threads|Python\w*|Git|PkgConfig|Perl|Java|JNI|OpenMP|BISON|FLEX|ODBC|CUDA\w*|SDL2|FFMPEG|OpenGL|X11|Doxygen|SWIG|Patch|Backtrace|Intl|Corrosion|Rust|DuckDB|BLAS|LAPACK)$/i;

/** What the pipeline has vcpkg build for, on each platform that may be this machine. */
export const TRIPLETS: Readonly<Record<string, string>> = {
  linux_amd64: "x64-linux-release",
  linux_amd64_musl: "x64-linux-release",
  linux_arm64: "arm64-linux-release",
  linux_arm64_musl: "arm64-linux-release",
  osx_amd64: "x64-osx-release",
  osx_arm64: "arm64-osx-release",
  windows_amd64: "x64-windows-static-release",
  windows_arm64: "arm64-windows-static-release",
};

/** The words of a `platform` expression in `vcpkg.json` that hold for one of the registry's platforms. */
export function vcpkgWordsOn(platform: string): string[] {
  const [system = "", machine, variant = ""] = platform.split("_");
  if (system === "wasm") return ["emscripten", "wasm32", "static"];
  return [system, machine === "amd64" ? "x64" : "arm64", variant, "static", "native"];
}

/** A port's, a package's or a library's name, without what differs between the three. */
export const plainName = (name: string): string => name.toLowerCase().replace(/^(?:unofficial-)?(?:lib)?|[-_]/g, "");

export const isPortOf = (port: string, packageName: string): boolean =>
  plainName(port) === plainName(packageName) || PORTS[port]?.packages === packageName;

export const knownPortOf = (packageName: string): string | undefined =>
  Object.keys(PORTS).find((port) => isPortOf(port, packageName));
