//! The same crate as a static library, which is what Emscripten links for WebAssembly.
//!
//! `lib.rs` is a module here, so files reach one another through `super::`, not `crate::`.

#[path = "lib.rs"]
mod extension;
