// Import this before any of duckext's own code, which handles bytes with Node's `Buffer`.
import { Buffer } from "buffer/index.js";

Object.assign(globalThis, { Buffer });
