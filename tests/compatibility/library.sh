#!/usr/bin/env bash
# library.sh CMAKE BUILD FOLDER: installs the build in a scratch prefix, and uses it as a release's users do.
# CMAKE_GENERATOR, CXX and CXXFLAGS are those of the build.
set -euo pipefail
cmake=$1 build=$2 release=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$release"
"$cmake" --install "$build" --prefix "$scratch/prefix" --component main >/dev/null

echo "the release's consumer finds the package, builds and runs"
"$cmake" -S consumer -B "$scratch/consumer" -DCMAKE_PREFIX_PATH="$scratch/prefix" >/dev/null
grep -q "^nstar_DIR:PATH=$scratch/prefix/" "$scratch/consumer/CMakeCache.txt"
"$cmake" --build "$scratch/consumer"
"$scratch/consumer/cheapest" more/solvable.yaml run.precision=3% run.tolerance=1% >"$scratch/answer"
grep -x 'N = 4' "$scratch/answer"
status=0
"$scratch/consumer/cheapest" absent.yaml || status=$?
((status == 2))

echo "a program that has the release's header, and the name of its library, still runs"
version=$(<soversion)
library=$(find "$scratch/prefix" -name "libnstar.so.$version" -o -name "libnstar.$version.dylib" | grep .)
read -ra flags <<<"${CXXFLAGS:-}"
"${CXX:-c++}" ${flags[@]+"${flags[@]}"} -std=c++17 -Iinclude interface.cpp "$library" -pthread \
  -Wl,-rpath,"$(dirname "$library")" -o "$scratch/interface"
"$scratch/interface"
