# pre-commit's `rust` language cannot install from a workspace, so a script builds the command.
- id: plumbline
  name: plumbline validate
  description: Check JSON, YAML and TOML files against their JSON Schemas. Needs cargo
  entry: crates/cli/pre-commit-hook.sh validate --skip-unmatched
  language: script
  types: [text]
  require_serial: true
- id: plumbline-system
  name: plumbline validate
  description: The same, with a plumbline command that is already installed
  entry: plumbline validate --skip-unmatched
  language: system
  types: [text]
  require_serial: true
