# yaml-language-server: $schema=pipeline.schema.json
name: release
steps:
  - checkout
  - run: cargo test
    timout: 30
