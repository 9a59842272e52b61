import type { Host } from "./hosts/host.js";
import { LINUX } from "./hosts/linux.js";
import { MACOS } from "./hosts/macos.js";
import { WINDOWS } from "./hosts/windows.js";

export type { Host, Tool } from "./hosts/host.js";

const HOSTS: Partial<Record<NodeJS.Platform, Host>> = { linux: LINUX, darwin: MACOS, win32: WINDOWS };

/** Any other system is taken to work as Linux does. */
export const hostOf = (platform: NodeJS.Platform): Host => HOSTS[platform] ?? { ...LINUX, system: platform };

/** The system that this process runs on. */
export const host = hostOf(process.platform);

/** Tells apart what a shared cache holds for different machines, as in `darwin-arm64`. */
export const MACHINE = `${process.platform}-${process.arch}`;
