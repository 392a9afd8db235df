# What run, test, lint and .ci/run share. Everything here writes to standard error only and leaves standard input alone.
# It must run on macOS: bash 3.2, where `set -u` takes an empty array for unset, and no GNU tools.
# shellcheck shell=bash disable=SC2034  # the variables are for the scripts that source this file

root=$(CDPATH='' cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=$root/build

library_packages=(coinor-libcbc-dev libboost-dev libcli11-dev libcpp-httplib-dev libeigen3-dev libexpat1-dev
  libfast-float-dev libfmt-dev libhowardhinnant-date-dev libhwy-dev libminizip-dev libnlopt-cxx-dev libtbb-dev
  libxlsxwriter-dev libyaml-cpp-dev libzstd-dev nlohmann-json3-dev zlib1g-dev)
product_packages=(g++ cmake ninja-build pkgconf tzdata "${library_packages[@]}")
test_packages=("${product_packages[@]}" catch2 chromium libbenchmark-dev libopenmpi-dev locales groff-base openmpi-bin
  pybind11-dev python3 python3-dev python3-joblib python3-jsonschema python3-matplotlib python3-pandas python3-pytest
  python3-yaml)
lint_packages=(clang-format clang-tidy git shellcheck)

say() { echo "nstar: $*" >&2; }
fail() {
  say "$@"
  exit 1
}
has() { command -v "$1" >/dev/null; }

# locked COMMAND...: holds the build's directory meanwhile, as several runs may start at once.
# shellcheck disable=SC2094  # the directory is opened only to lock it
locked() {
  mkdir -p "$build_dir"
  {
    if has flock; then flock 9; fi
    "$@"
  } 9<"$build_dir"
}

# missing_from_debian PACKAGE...: prints those that are not installed.
missing_from_debian() {
  local installed package
  installed=$(dpkg-query -W -f '${db:Status-Status}=${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed=$package" <<<"$installed" || printf '%s ' "$package"
  done
}

can_be_root() {
  ((EUID != 0)) || return 0
  has sudo && say "Debian packages are missing; trying sudo" && sudo true </dev/null
}

# install_missing PACKAGE...: where there is no apt, CMake says what it cannot find.
install_missing() {
  has apt-get || return 0
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  read -ra missing <<<"$(missing_from_debian "$@")"
  [[ -n ${missing[0]:-} ]] || return 0

  if ((EUID != 0)); then
    has sudo || fail "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  say "installing Debian packages: ${missing[*]}"
  "${apt[@]}" update </dev/null >&2 || say "apt-get update failed; trying the package lists at hand"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "could not install the packages. As root, run: apt-get install ${missing[*]}
Or set NSTAR_CONDA=1 to take them from conda-forge."
}

# shellcheck source=scripts/conda.sh
source "$root/scripts/conda.sh"

# provide program|tests: gets the compiler and the libraries for it, in the order of docs/how-to/building.md.
provide() {
  local packages=("${product_packages[@]}")
  if [[ $1 == tests ]]; then packages=("${test_packages[@]}"); fi
  case ${NSTAR_CONDA:-} in
  0) install_missing "${packages[@]}" ;;
  1) use_conda "$1" ;;
  '')
    if conda_holds "${CONDA_PREFIX:-}" "$1"; then
      use_conda "$1"
    elif has apt-get && [[ -z $(missing_from_debian "${packages[@]}") ]]; then
      return 0
    elif [[ ! -d $own_environment ]] && has apt-get && can_be_root; then
      install_missing "${packages[@]}"
    elif [[ -d $own_environment || -n $(conda_tool) ]]; then
      use_conda "$1"
    elif has apt-get; then
      fail "packages are missing, and installing them needs root. Do one of these, and run this again:
  - $get_conda
  - Have an administrator run: apt-get install $(missing_from_debian "${packages[@]}")"
    elif [[ ! -x $build_dir/nstar ]]; then # else it was built on the system's own libraries, and can be again
      fail "there is no apt-get to install the compiler and the libraries. Do one of these, and run this again:
  - $get_conda
  - Install what scripts/environment.yml lists in your own way, and set NSTAR_CONDA=0."
    fi
    ;;
  *) fail "NSTAR_CONDA is \"$NSTAR_CONDA\"; use 1 to build with conda-forge's packages, or 0 for the system's" ;;
  esac
}

# Debian's packages would replace a Node.js from elsewhere.
provide_node() { has npm || install_missing nodejs npm; }

# Where the tests of the live page look for it.
provide_playwright() { "$root/tests/serve/install-packages" "$build_dir/tests/serve/npm" --omit=dev; }

# One job a core, as far as memory allows: a compiler takes up to 1.5 GB.
parallel_jobs() {
  if [[ -n ${CMAKE_BUILD_PARALLEL_LEVEL:-} ]]; then
    echo "$CMAKE_BUILD_PARALLEL_LEVEL"
    return
  fi
  local cores kilobytes limit jobs
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  kilobytes=$(sed -n 's/^MemAvailable: *\([0-9]*\).*/\1/p' /proc/meminfo 2>/dev/null || true)
  if [[ -z $kilobytes ]]; then # macOS tells only how much there is; take half
    kilobytes=$(($(sysctl -n hw.memsize 2>/dev/null || echo 8000000000) / 2048))
  fi
  limit=$(cat /sys/fs/cgroup/memory.max 2>/dev/null || true) # a container's
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kilobytes)); then kilobytes=$((limit / 1024)); fi
  jobs=$((kilobytes / 1500000))
  echo $((jobs < 1 ? 1 : jobs < cores ? jobs : cores))
}

# cached NAME: its value in the build's CMake cache.
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build_dir/CMakeCache.txt" 2>/dev/null || true; }

# configure NAME=VALUE...: gives the build these CMake settings, and keeps any others that it has.
configure() {
  local setting current=true command=(cmake -S "$root" -B "$build_dir")
  if ! [[ $(cached CMAKE_HOME_DIRECTORY) -ef $root ]]; then
    rm -f "$build_dir/CMakeCache.txt" # the source tree has moved
    if has ninja; then command+=(-G Ninja); fi
    if [[ -n $environment ]]; then
      command+=("-DCMAKE_PREFIX_PATH=$environment" "-DCMAKE_CXX_COMPILER=$(conda_compiler)")
    elif [[ -n ${CONDA_PREFIX:-} ]]; then
      command+=("-DCMAKE_IGNORE_PREFIX_PATH=$CONDA_PREFIX") # its libraries may not suit the system's compiler
    fi
  fi
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]] || current=false
  for setting; do
    [[ $(cached "${setting%%=*}") == "${setting#*=}" ]] || current=false
  done
  $current || "${command[@]}" "${@/#/-D}" </dev/null >&2
}

drop_idle_lines() {
  local line
  while IFS= read -r line; do
    [[ $line == *'Re-checking globbed directories'* || $line == 'ninja: no work to do'* ]] || printf '%s\n' "$line"
  done
}

configure_and_build() {
  local target=$1
  shift
  configure CMAKE_BUILD_TYPE=Release "$@"
  cmake --build "$build_dir" --target "$target" --parallel "$(parallel_jobs)" </dev/null | drop_idle_lines >&2 ||
    fail "the build failed; the cause is above"
}

# build TARGET NAME=VALUE...: an optimised build, silent if there is nothing to do.
build() { locked configure_and_build "$@"; }

# check_main_job COMMAND...: that command, which runs nstar, gives the README's answer.
check_main_job() {
  local answer
  answer=$("$@" optimize "$root/scenarios/n-policy.yaml")
  echo "$answer" >&2
  grep -qxF 'Switch on at N = 7.' <<<"$answer" || fail "the answer should be N = 7"
}
