/** The parser's WebAssembly found no room, as under `ulimit -v`. */
export class NoAddressSpace extends Error {}
