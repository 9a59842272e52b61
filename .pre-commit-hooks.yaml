- id: duckext-validate
  name: duckext validate
  description: Finds what would stop or spoil the build of a DuckDB community extension
  language: node
  entry: duckext validate --changed --quiet
  require_serial: true
  files: &files |
    (?x)
      (^|/)(description\.ya?ml|Cargo\.(toml|lock)|CMakeLists\.txt|vcpkg\.json|(GNUm|[Mm])akefile)$
      | \.(mk|Makefile|cmake|rs|c|cc|cpp|cxx|h|hpp|test)$
      | ^(\.gitmodules|\.duckext\.ya?ml|\.cargo/config\.toml|(LICEN[CS]E|COPYING)[^/]*)$
      | ^\.github/workflows/
      | ^extensions/.*\.(ya?ml|csv)$

- id: duckext-validate-new
  name: duckext validate (new findings)
  description: As duckext-validate, but it fails only on what the commit brings
  language: node
  entry: duckext validate --changed --quiet --staged --since HEAD
  require_serial: true
  files: *files
