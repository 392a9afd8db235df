# What the program needs, for a machine with no apt or no root. scripts/run makes this environment by itself.
# The scripts read the names under `dependencies`: keep one a line, with no version.
name: nstar
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake
  - ninja
  - cli11
  - coin-or-cbc
  - cpp-httplib
  - eigen
  - expat
  - fast_float
  - fmt
  - howardhinnant_date
  - libboost-devel
  - libhwy
  - minizip
  - nlohmann_json
  - nlopt
  - tbb-devel
  - tzdata
  - yaml-cpp
  - zlib
  - zstd
