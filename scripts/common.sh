# What run, test, lint and .ci/run share. Everything here writes to standard error only and leaves standard input alone.
# shellcheck shell=bash disable=SC2034  # the variables are for the scripts that source this file

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

product_packages=(g++ cmake ninja-build libboost-dev libcli11-dev libeigen3-dev libfmt-dev libhowardhinnant-date-dev
  libhwy-dev libnlopt-cxx-dev libtbb-dev libyaml-cpp-dev nlohmann-json3-dev)
test_packages=("${product_packages[@]}" catch2 chromium libbenchmark-dev libopenmpi-dev locales groff-base openmpi-bin
  python3 python3-jsonschema python3-yaml)
lint_packages=(clang-format clang-tidy shellcheck)

say() { echo "nstar: $*" >&2; }
fail() {
  say "$@"
  exit 1
}

# install_missing PACKAGE...: where there is no apt, CMake says what it cannot find.
install_missing() {
  command -v apt-get >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status}=${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed=$package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    command -v sudo >/dev/null ||
      fail "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing Debian packages${as_root[*]:+ with sudo}: ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update </dev/null >&2 || say "apt-get update failed; trying the package lists at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "could not install the packages. As root, run: apt-get install ${missing[*]}"
}

# One job a core, as far as memory allows: a compiler takes up to 1.5 GB.
parallel_jobs() {
  if [[ -n ${CMAKE_BUILD_PARALLEL_LEVEL:-} ]]; then
    echo "$CMAKE_BUILD_PARALLEL_LEVEL"
    return
  fi
  local cores kilobytes limit jobs
  cores=$(nproc)
  kilobytes=$(sed -n 's/^MemAvailable: *\([0-9]*\).*/\1/p' /proc/meminfo 2>/dev/null || true)
  : "${kilobytes:=4000000}"
  limit=$(cat /sys/fs/cgroup/memory.max 2>/dev/null || true) # a container's
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kilobytes)); then kilobytes=$((limit / 1024)); fi
  jobs=$((kilobytes / 1500000))
  echo $((jobs < 1 ? 1 : jobs < cores ? jobs : cores))
}

# configure NAME=VALUE...: gives build/ these CMake settings, and keeps any others that it has.
configure() {
  local cache=$root/build/CMakeCache.txt setting current=true generator=()
  if ! [[ $(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache" 2>/dev/null) -ef $root ]]; then
    rm -f "$cache" # the source tree has moved
    if command -v ninja >/dev/null; then generator=(-G Ninja); fi
  fi
  [[ -f $root/build/build.ninja || -f $root/build/Makefile ]] || current=false
  for setting; do
    grep -qsx "${setting%%=*}:[A-Z]*=${setting#*=}" "$cache" || current=false
  done
  $current || cmake -S "$root" -B "$root/build" "${generator[@]}" "${@/#/-D}" </dev/null >&2
}

# build TARGET NAME=VALUE...: an optimised build in build/, silent if there is nothing to do.
# shellcheck disable=SC2094  # the directory is opened only to lock it
build() {
  mkdir -p "$root/build"
  {
    if command -v flock >/dev/null; then flock 9; fi # several runs may start at once
    configure CMAKE_BUILD_TYPE=Release "${@:2}"
    cmake --build "$root/build" --target "$1" --parallel "$(parallel_jobs)" </dev/null |
      sed -u '/Re-checking globbed directories/d; /^ninja: no work to do/d' >&2 ||
      fail "the build failed; the cause is above"
  } 9<"$root/build"
}
