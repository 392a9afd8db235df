# What scripts/test adds to environment.yml.
name: nstar
channels:
  - conda-forge
  - nodefaults
dependencies:
  - bash
  - catch2
  - coreutils
  - groff
  - jsonschema
  - openmpi
  - python
  - pyyaml
