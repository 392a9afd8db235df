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
  - joblib
  - jsonschema
  - matplotlib-base
  - nodejs
  - openmpi
  - pandas
  - pybind11
  - pytest
  - python
  - pyyaml
