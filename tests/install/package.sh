#!/usr/bin/env bash
# Installs the Debian packages of build/, uses them from outside the checkout as a user would, and removes them.
# Then does the same with the library of the last commit, through FetchContent.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/../../scripts/common.sh"

install_missing "${test_packages[@]}" dpkg-dev file git
[[ $(dpkg-query -W -f '${db:Status-Status}' nstar 2>/dev/null) != installed ]] ||
  fail "the package nstar is installed, and this test would replace it; remove it first"
as_root=()
if ((EUID != 0)); then as_root=(sudo); fi
scratch=$(mktemp -d)
trap '"${as_root[@]}" dpkg --purge nstar-mpi nstar >/dev/null 2>&1; rm -rf "$scratch"' EXIT
cp -r "$root/tests/consumer" "$scratch"
cd "$scratch"
rough=(run.precision=2% run.tolerance=0.5%)

# use_library NAME CMAKE_ARGS...: the consumer, in a locale with a decimal comma, prints what the program does.
use_library() {
  cmake -S consumer -B "$1" -G Ninja "${@:2}" >/dev/null
  cmake --build "$1" --parallel "$(parallel_jobs)" | tail -n 20
  LOCPATH=$scratch LC_ALL=german "$1/cheapest" queue.yaml "${rough[@]}" | diff - expected
  if "$1/cheapest" absent.yaml 2>message; then fail "the consumer accepted a missing file"; fi
  grep -q '^absent.yaml: cannot read' message
}

say "the packages"
cpack --config "$root/build/CPackConfig.cmake" -B packages >/dev/null
depends=$(dpkg-deb --field packages/nstar_*.deb Depends)
[[ $depends == *libtbb* && $depends != *mpi* && $depends != *-dev* ]] || fail "nstar depends on: $depends"
[[ $(dpkg-deb --field packages/nstar-mpi_*.deb Depends) == *libopenmpi* ]] || fail "nstar-mpi does not depend on MPI"
"${as_root[@]}" dpkg --install packages/*.deb >/dev/null

say "the program"
nstar=/usr/bin/nstar
$nstar example n-policy | tee queue.yaml | $nstar optimize - | grep 'N = 7'
{ echo "N = 7" && $nstar optimize queue.yaml "${rough[@]/#/--set=}" --format json; } >expected
"$root/tests/cluster/mpirun.sh" mpirun $nstar input

say "the library, by find_package"
localedef -i de_DE -f ISO-8859-1 "$scratch/german"
use_library found
if nm -DC --defined-only /usr/lib/libnstar.so | grep -v 'nstar::v1::'; then fail "the library exports more than its API"; fi
"${as_root[@]}" dpkg --purge nstar-mpi nstar >/dev/null

say "the library, by FetchContent" # with no build type, so unoptimised and quick to compile
git init -q --bare nstar.git
git -C nstar.git fetch -q --depth 1 "file://$root" HEAD:refs/heads/tested
use_library fetched -DNSTAR_REPOSITORY="file://$scratch/nstar.git" -DNSTAR_TAG=origin/tested
