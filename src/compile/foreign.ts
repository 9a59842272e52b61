import type { System } from "./cross/targets.js";

const LINUX_HEADERS =
  /^(?:(?:linux|asm|bits|gnu|ext)\/.*|sys\/(?:auxv|epoll|eventfd|inotify|prctl|sendfile|signalfd|statfs|sysinfo|sysmacros|timerfd|vfs)\.h|(?:byteswap|elf|endian|features|link|mntent)\.h)$/;
const POSIX_HEADERS =
  /^(?:(?:sys|net|netinet|arpa)\/.*|(?:alloca|dirent|dlfcn|err|execinfo|fnmatch|glob|grp|ifaddrs|langinfo|netdb|poll|pwd|regex|spawn|syslog|termios|ucontext|wordexp)\.h)$/;
const WINDOWS_HEADERS = /^(?:windows|winsock2?|ws2tcpip|io|direct|process|conio|intrin|shlobj|psapi|tchar)\.h$/;
const MACOS_HEADERS = /^(?:(?:mach|mach-o|libkern)\/.*|sys\/(?:event|sysctl)\.h|TargetConditionals\.h)$/;

/** The headers that are another system's, so that no package would supply them. */
const FOREIGN_HEADERS: Record<System, readonly RegExp[]> = {
  linux: [WINDOWS_HEADERS, MACOS_HEADERS, /^execinfo\.h$/],
  osx: [WINDOWS_HEADERS, LINUX_HEADERS, /^(?:malloc|threads)\.h$/],
  windows: [LINUX_HEADERS, POSIX_HEADERS, MACOS_HEADERS],
  wasm: [WINDOWS_HEADERS, MACOS_HEADERS, /^(?:linux|asm|gnu|ext)\/|^execinfo\.h$|^\w+intrin\.h$|^cpuid\.h$/],
};

const FOREIGN_LIBRARIES: Partial<Record<System, readonly string[]>> = { osx: ["rt"], windows: ["dl", "rt", "util"] };

export const isForeignHeader = (header: string, system: System): boolean =>
  FOREIGN_HEADERS[system].some((pattern) => pattern.test(header));

export const isForeignLibrary = (library: string, system: System): boolean =>
  FOREIGN_LIBRARIES[system]?.includes(library) ?? false;

/** The header that an error says is missing. */
export function missingHeader(message: string): string | undefined {
  const match = /^'(.+)' file not found|^(\S+\.\w+|\w+): No such file|Cannot open include file: '(.+?)'/.exec(message);
  return match?.slice(1).find(Boolean);
}

/** The library that an error says is missing. */
export function missingLibrary(message: string): string | undefined {
  const match =
    /(?:cannot find|unable to find library|not found for) -l([\w+.-]+)|(?:system library|library) '(.+?)'/.exec(
      message,
    );
  return match?.slice(1).find(Boolean);
}
