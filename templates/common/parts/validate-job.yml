validate:
  name: Validate for the registry
  runs-on: ubuntu-latest
  steps:
    {{checkout_step}}
    - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
      with:
        node-version: 22
    - run: {{validate_command}}
