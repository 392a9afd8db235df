# The part of common.sh that takes the compiler and the libraries from conda-forge.
# shellcheck shell=bash disable=SC2034,SC2154  # it shares variables with common.sh

environment='' # the one in use, if any
own_environment=$root/build/conda-env
get_conda="Put micromamba, mamba or conda on the PATH. None needs root, and nstar then fetches the rest itself."

# A shell that was set up for one of them may have only a function of its name, and its path in a variable.
conda_tool() {
  local tool
  for tool in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do
    if command -v "$tool"; then return; fi
  done
}

# conda_packages program|tests
conda_packages() {
  local files=("$root/scripts/environment.yml") file
  if [[ $1 == tests ]]; then files+=("$root/scripts/environment-tests.yml"); fi
  for file in "${files[@]}"; do sed -n '/^dependencies:/,$s/^  - //p' "$file"; done
}

# conda_holds PREFIX program|tests: whether that environment has every package for it.
conda_holds() {
  local package records
  for package in $(conda_packages "$2"); do
    records=("$1/conda-meta/$package"-[0-9]*.json)
    [[ -f ${records[0]} || ($package == cxx-compiler && -x $1/bin/g++) ]] || return 1
  done
}

conda_compiler() {
  if [[ -x $environment/bin/g++ ]]; then echo "$environment/bin/g++"; else echo "$environment/bin/clang++"; fi
}

# fill_own_environment program|tests
fill_own_environment() {
  if conda_holds "$own_environment" "$1"; then return; fi
  local tool package packages=() action=create
  tool=$(conda_tool)
  [[ -n $tool ]] || fail "packages from conda-forge are missing, and nothing here can fetch them. $get_conda"
  for package in $(conda_packages "$1"); do
    # On Linux cxx-compiler holds GCC a release behind the newest.
    if [[ $package == cxx-compiler && $OSTYPE == linux* ]]; then package=gxx; fi
    packages+=("$package")
  done
  if [[ -d $own_environment/conda-meta ]]; then action=install; fi
  say "installing from conda-forge into $own_environment: ${packages[*]}"
  "$tool" "$action" --yes --quiet --prefix "$own_environment" --override-channels --channel conda-forge \
    "${packages[@]}" </dev/null >&2 || fail "could not install the packages; the cause is above"
  rm -f "$build_dir/CMakeCache.txt" # it may name the system's copy of something that the environment now has
}

# use_conda program|tests: builds in the active environment if that has everything, and never changes it. The build has
# a directory of its own, since what one compiler made is no use to another.
use_conda() {
  build_dir=$root/build/conda
  if conda_holds "${CONDA_PREFIX:-}" "$1"; then
    environment=$CONDA_PREFIX
  else
    environment=$own_environment
    locked fill_own_environment "$1"
  fi
  export PATH=$environment/bin:$PATH
  if [[ -f $build_dir/CMakeCache.txt && $(cached CMAKE_PREFIX_PATH) != "$environment" ]]; then
    say "the environment is now $environment, so $build_dir is built afresh"
    locked rm -rf "${build_dir:?}"/*
  fi
}

# from_conda_forge PREFIX PACKAGE...: a new environment, for tools that Debian 12 lacks.
from_conda_forge() {
  local tool
  tool=$(conda_tool)
  [[ -n $tool ]] || fail "these come from conda-forge, and nothing here can fetch them: ${*:2}. $get_conda"
  "$tool" create --yes --quiet --prefix "$1" --override-channels --channel conda-forge "${@:2}" </dev/null >&2
}

# Those that check the Python and build its wheel. They run on the oldest Python that the package allows.
python_tools=$root/build/python-tools
provide_python_tools() {
  [[ -x $python_tools/bin/mypy ]] ||
    from_conda_forge "$python_tools" python=3.11 mypy pandas-stubs pip pybind11 ruff scikit-build-core
}
