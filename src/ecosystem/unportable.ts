import type { Traits } from "./traits.js";

/** Names that some platforms lack. What MinGW lacks was measured with its GCC 12; MSVC's part is from its manual. */
export interface Gap {
  on: Traits;
  /** With spaces between them. `name=other` gives what to use there instead. */
  names: string;
  /** The condition that keeps the code from those platforms. */
  guard: string;
  /** Some versions of the compiler have it. */
  varies?: true;
  /** Libraries' headers often define it where it is lacking. */
  oftenSupplied?: true;
}

const NOT_WINDOWS = "#ifndef _WIN32";
const NOT_MSVC = "#ifndef _MSC_VER";
const X86 = "#if defined(__x86_64__) || defined(_M_X64)";

export const HEADER_GAPS: readonly Gap[] = [
  {
    on: "windows",
    guard: NOT_WINDOWS,
    names: `alloca.h=malloc.h arpa/inet.h=ws2tcpip.h arpa/nameser.h dlfcn.h=windows.h err.h fnmatch.h glob.h grp.h
      ifaddrs.h langinfo.h net/if.h netdb.h=ws2tcpip.h netinet/in.h=winsock2.h netinet/ip.h netinet/tcp.h=winsock2.h
      poll.h=winsock2.h pwd.h resolv.h spawn.h sys/ioctl.h sys/ipc.h sys/mman.h=windows.h sys/mount.h sys/poll.h
      sys/random.h sys/resource.h sys/select.h=winsock2.h sys/shm.h sys/socket.h=winsock2.h sys/statvfs.h sys/syscall.h
      sys/times.h sys/uio.h sys/un.h sys/utsname.h sys/wait.h sys/xattr.h syslog.h termios.h wordexp.h`,
  },
  {
    on: "msvc",
    guard: NOT_MSVC,
    names: `cxxabi.h dirent.h=filesystem ftw.h getopt.h libgen.h pthread.h=thread sched.h semaphore.h strings.h=string.h
      sys/file.h sys/param.h sys/time.h=chrono unistd.h=io.h utime.h=sys/utime.h`,
  },
  { on: "windows musl", guard: "#if defined(__GLIBC__) || defined(__APPLE__)", names: "execinfo.h" },
  {
    on: "windows osx",
    guard: "#ifdef __linux__",
    names: `byteswap.h endian.h sys/epoll.h sys/eventfd.h sys/inotify.h sys/prctl.h sys/sendfile.h sys/statfs.h sys/sysinfo.h
      sys/timerfd.h sys/vfs.h`,
  },
  { on: "osx", guard: "#ifndef __APPLE__", names: "malloc.h=stdlib.h" },
  { on: "msvc osx wasm", guard: "#ifdef __GLIBCXX__", names: "bits/stdc++.h" },
  { on: "unix", guard: "#ifdef _WIN32", names: "windows.h winsock2.h ws2tcpip.h direct.h=unistd.h conio.h" },
  {
    on: "arm64 wasm",
    guard: X86,
    names: "immintrin.h xmmintrin.h emmintrin.h pmmintrin.h tmmintrin.h smmintrin.h nmmintrin.h wmmintrin.h",
  },
  { on: "arm64 wasm msvc", guard: "#ifdef __x86_64__", names: "x86intrin.h cpuid.h" },
  { on: "amd64", guard: "#if defined(__aarch64__) || defined(_M_ARM64)", names: "arm_neon.h" },
];

/** Functions, types and keywords of C and C++. */
export const C_GAPS: readonly Gap[] = [
  {
    on: "windows osx",
    guard: "#ifdef __linux__",
    names: "fdatasync memalign memrchr posix_fadvise posix_fallocate",
  },
  {
    on: "windows",
    guard: NOT_WINDOWS,
    names: `aligned_alloc=_aligned_malloc bzero=memset dprintf drand48 fcntl
      flockfile=_lock_file fmemopen fork fsync=_commit getdelim geteuid getpagesize getppid getpwuid
      getuid lrand48 lstat=stat memmem mkdtemp mkfifo mkstemps mmap=MapViewOfFile
      munmap open_memstream posix_memalign=_aligned_malloc pread pwrite readlink
      realpath=_fullpath setenv=_putenv_s setlinebuf sigaction srand48 srandom=srand stpcpy strcasestr strchrnul
      strerror_r=strerror_s strndup strptime=std::get_time strsep symlink sysconf timegm=_mkgmtime unsetenv=_putenv_s
      vfork waitpid`,
  },
  {
    on: "msvc",
    guard: NOT_MSVC,
    names: `asctime_r=asctime_s asprintf clock_gettime=timespec_get ctime_r=ctime_s fseeko=_fseeki64 ftello=_ftelli64
      ftruncate=_chsize_s gettimeofday=timespec_get gmtime_r=gmtime_s localtime_r=localtime_s mkstemp=_mktemp_s
      nanosleep=Sleep pclose=_pclose popen=_popen rand_r strtok_r=strtok_s
      sleep=Sleep usleep=Sleep vasprintf
      __builtin_add_overflow __builtin_mul_overflow __builtin_sub_overflow __builtin_bswap16=_byteswap_ushort
      __builtin_bswap32=_byteswap_ulong __builtin_bswap64=_byteswap_uint64 __builtin_clz=_BitScanReverse __builtin_clzl
      __builtin_clzll=_BitScanReverse64 __builtin_cpu_supports __builtin_ctz=_BitScanForward __builtin_ctzl
      __builtin_ctzll=_BitScanForward64 __builtin_ffs __builtin_ffsll __builtin_parity __builtin_parityll
      __builtin_popcount=__popcnt __builtin_popcountl __builtin_popcountll=__popcnt64 __builtin_prefetch
      __builtin_trap=__debugbreak __builtin_unreachable=__assume(0) __atomic_add_fetch __atomic_fetch_add __atomic_load_n
      __atomic_store_n __sync_add_and_fetch __sync_bool_compare_and_swap __sync_fetch_and_add __sync_synchronize`,
  },
  {
    on: "msvc",
    guard: NOT_MSVC,
    names: "strcasecmp=_stricmp strncasecmp=_strnicmp __attribute__ __builtin_expect",
    oftenSupplied: true,
  },
  {
    on: "msvc",
    guard: NOT_MSVC,
    names: "__int128 __int128_t __uint128_t __asm__ __PRETTY_FUNCTION__=__FUNCSIG__",
  },
  { on: "msvc", guard: NOT_MSVC, names: "ssize_t=ptrdiff_t", oftenSupplied: true },
  { on: "windows", guard: NOT_WINDOWS, names: "regex::multiline regex_constants::multiline", varies: true },
];

export const RUST_GAPS: readonly Gap[] = [
  {
    on: "windows",
    guard: "#[cfg(unix)]",
    names: `os::unix=std::os::windows os::fd=std::os::windows::io signal::unix libc::fork libc::getuid libc::geteuid
      libc::mmap libc::munmap libc::sysconf libc::localtime_r libc::gmtime_r libc::kill libc::ioctl libc::fcntl
      libc::flock libc::dlopen libc::dlsym libc::statvfs libc::getrusage`,
  },
  { on: "unix", guard: "#[cfg(windows)]", names: "os::windows=std::os::unix" },
  { on: "windows osx wasm", guard: '#[cfg(target_os = "linux")]', names: "os::linux" },
  { on: "windows linux wasm", guard: '#[cfg(target_os = "macos")]', names: "os::macos" },
  { on: "arm64 wasm", guard: '#[cfg(target_arch = "x86_64")]', names: "arch::x86_64 is_x86_feature_detected" },
  { on: "amd64 wasm", guard: '#[cfg(target_arch = "aarch64")]', names: "arch::aarch64 is_aarch64_feature_detected" },
];

/** Ports of vcpkg that stand in for POSIX headers on Windows. */
export const POSIX_STAND_INS = /"(?:dirent|pthreads?|getopt(?:-win32)?|mman|dlfcn-win32|unistd)"/;

/** Headers that are known to fill none of the gaps: those of C, C++ and DuckDB. */
export const PLAIN_HEADER =
  /^(?:\w+|duckdb.*|sys\/.*|(?:assert|ctype|errno|fcntl|float|inttypes|limits|math|signal|std\w+|string|time)\.h)$/;

/** Each brings in the macros `min` and `max`. */
export const WINDOWS_HEADER = /^(?:windows|winsock2|ws2tcpip)\.h$/i;

/** The most bytes that MSVC takes between one pair of quotes. */
export const MSVC_LITERAL_LIMIT = 16_380;

/** MSVC only warns of the other options that it does not know. */
export const GCC_WARNING_FLAG = /^-W(?!all$|v:|[lap],)[a-z]/;

/** MSVC's linker looks for a `.lib` of such a name. */
export const UNIX_LIBRARY = /^(?:-l)?(?:m|dl|rt|pthread|stdc\+\+|stdc\+\+fs|resolv|util|atomic)$/;

export const X86_FLAG =
  /^-m(?:avx\w*|s?sse[\d.a]*|fma|f16c|bmi2?|popcnt|lzcnt|aes|pclmul|sha|(?:arch|tune)=(?:x86-64.*|core.*|nehalem|westmere|\w+bridge|\w+well|\w+lake.*|znver\d))$/;

/** A name of a file or folder that git refuses to check out on Windows. */
export const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com[1-9]|lpt\d|conin\$|conout\$) *(?:\.|$)/i;
export const WINDOWS_BAD_NAME = /[<>:"|?*\\]|[. ]$/;

/** What `strerror` says, where Windows has words of its own. */
export const POSIX_ERROR_TEXT =
  /No such file or directory|Permission denied|Is a directory|Not a directory|File exists|Directory not empty|Connection refused/;
