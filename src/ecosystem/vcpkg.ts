export interface Port {
  /** What `find_package` calls it, where that is not the port's name with or without `lib`. */
  packages?: string;
  /** Ports that may come with it. */
  brings?: string;
  /** The Linux image has, or may have, a copy of its own. */
  inImage?: true;
  /** How the names of its headers start. A port without this can be used with no code to link. */
  headers?: string;
}

/** Ports whose dependencies are known. Any other may bring any package with it. */
export const PORTS: Readonly<Record<string, Port>> = {
  "vcpkg-cmake": {},
  "vcpkg-cmake-config": {},
  openssl: { headers: "openssl/", inImage: true },
  zlib: { headers: "zlib.h", inImage: true },
  expat: { headers: "expat", inImage: true },
  libxml2: { headers: "libxml/", brings: "zlib libiconv liblzma", inImage: true },
  libiconv: { headers: "iconv.h", inImage: true },
  liblzma: { headers: "lzma.h", inImage: true },
  bzip2: { headers: "bzlib.h", inImage: true },
  zstd: { headers: "zstd.h", inImage: true },
  sqlite3: { headers: "sqlite3.h", inImage: true },
  libpng: { headers: "png.h", brings: "zlib", inImage: true },
  curl: { headers: "curl/", brings: "zlib openssl nghttp2 libssh2 brotli zstd c-ares" },
  lz4: { headers: "lz4" },
  snappy: { headers: "snappy" },
  brotli: { headers: "brotli/" },
  miniz: { headers: "miniz" },
  libzip: { headers: "zip.h", brings: "zlib bzip2 openssl" },
  "libjpeg-turbo": { headers: "jpeglib.h", packages: "JPEG" },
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
  abseil: { headers: "absl/", packages: "absl" },
  re2: { headers: "re2/", brings: "abseil" },
  protobuf: { headers: "google/protobuf/", brings: "abseil utf8-range zlib" },
  xxhash: {},
  fmt: {},
  spdlog: { brings: "fmt" },
  "nlohmann-json": {},
  rapidjson: {},
  eigen3: {},
  utfcpp: { packages: "utf8cpp" },
  "cpp-httplib": { packages: "httplib", brings: "brotli openssl zlib" },
};

/** The header of the C++ template, which has only macros. */
export const MACROS_ONLY_HEADER = "openssl/opensslv.h";

/** Packages that come from the machine or a toolchain, or that the pipeline's toolchains install. */
export const NOT_FROM_VCPKG =
  /^(?:Threads|Python\w*|Git|PkgConfig|Perl|Java|JNI|OpenMP|BISON|FLEX|ODBC|CUDA\w*|SDL2|FFMPEG|OpenGL|X11|Doxygen|SWIG|Patch|Backtrace|Intl|Corrosion|Rust|DuckDB|BLAS|LAPACK)$/i;

const plain = (name: string): string => name.toLowerCase().replace(/^(?:unofficial-)?(?:lib)?|[-_]/g, "");

export const isPortOf = (port: string, packageName: string): boolean =>
  plain(port) === plain(packageName) || PORTS[port]?.packages === packageName;

export const knownPortOf = (packageName: string): string | undefined =>
  Object.keys(PORTS).find((port) => isPortOf(port, packageName));
