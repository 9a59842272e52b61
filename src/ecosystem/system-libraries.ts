const words = (list: string): string => list.trim().split(/\s+/).join("|");

const LINUX = words("c m dl rt pthread util resolv anl z gcc_s stdc\\+\\+");

const WINDOWS = words(`
  advapi32 bcrypt bcryptprimitives cfgmgr32 combase comctl32 comdlg32 credui crypt32 d3d1[12] dbghelp dnsapi dwmapi dxgi
  gdi32 imm32 iphlpapi kernel32 kernelbase mpr msvcp140\\w* msvcrt mswsock ncrypt netapi32 normaliz ntdll odbc32 ole32
  oleaut32 opengl32 pdh powrprof propsys psapi rpcrt4 rstrtmgr secur32 setupapi shell32 shlwapi ucrtbase user32 userenv
  uxtheme vcruntime140\\w* version winhttp wininet winmm wintrust wldap32 ws2_32 wsock32 (?:api|ext)-ms-[\\w-]+`);

/** The shared libraries that a machine with DuckDB can be trusted to have, as a binary names them. */
export const SYSTEM_LIBRARIES: readonly RegExp[] = [
  new RegExp(`^lib(?:${LINUX})\\.so\\b`),
  /^(?:ld-linux|ld-musl|libc\.musl)-/,
  /^\/(?:usr\/lib|System\/Library)\//,
  new RegExp(`^(?:${WINDOWS})\\.dll$`, "i"),
  // A C++ file from `duckext build` is linked to the engine that tests it.
  /(?:^|\/)(?:lib|_)?duckdb\.(?:so|dylib|dll|pyd|cpython-|abi3\.)/,
];

/** musl's C library, by its own name and by Alpine's. glibc's is `libc.so.6`. */
export const MUSL_LIBC = /^(?:libc\.so$|libc\.musl-|ld-musl-)/;
