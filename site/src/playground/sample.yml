# Edit this, or paste your own.
extension:
  name: duck_pond
  description: Reads pond surveys
  version: v0.1.0
  language: Rust
  build: cargo
  license: apache-2.0
  excluded_platforms: wasm
  requires_toolchains: rust;python3
  maintainers:
    - myhandle

repo:
  github: myorg/duck-pond
  ref: 5f0c9a7
