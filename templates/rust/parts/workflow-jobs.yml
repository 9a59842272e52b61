rust:
  name: Format, lint and unit tests
  runs-on: ubuntu-latest
  steps:
    - uses: actions/checkout@v5
    - run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
    - run: cargo fmt --check
    - run: cargo clippy --all-targets -- -D warnings
    - run: cargo test
