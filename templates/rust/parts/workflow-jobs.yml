rust:
  name: Format, lint, unit tests and docs
  runs-on: ubuntu-latest
  steps:
    {{checkout_step}}
    - run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
    - run: cargo fmt --check
    - run: cargo clippy --all-targets -- -D warnings
    - run: cargo test
    - run: cargo doc --no-deps --document-private-items
      env:
        RUSTDOCFLAGS: -D warnings

# deny.toml says what is allowed.
deny:
  name: Licences and advisories of the dependencies
  runs-on: ubuntu-latest
  steps:
    {{checkout_step}}
    - uses: EmbarkStudios/cargo-deny-action@91bf2b620e09e18d6eb78b92e7861937469acedb # v2.0.17
      with:
        rust-version: stable
