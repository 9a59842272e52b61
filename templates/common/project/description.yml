# What the DuckDB community registry builds and shows. `duckext validate` checks it.
extension:
  name: {{name_yaml}}
  description: {{description_yaml}}
  version: {{version_yaml}}
  language: {{language}}
  build: {{build}}
  license: {{license_yaml}}
  {{toolchains_entry}}
  {{exclusion_comment}}
  {{exclusion_entry}}
  maintainers:
    {{maintainers_yaml}}

repo:
  github: {{github_yaml}}
  # The registry wants a full commit hash here. `duckext submit` fills it in, in the copy that it sends.
  ref: {{ref_yaml}}

docs:
  hello_world: |
    {{examples}}
  extended_description: {{description_yaml}}
