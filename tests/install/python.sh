#!/usr/bin/env bash
# Installs the last commit's Python package as a user would, in fresh environments outside the checkout: from a wheel
# into Debian's Python, which then has nothing else, and from a git URL into conda-forge's newest, with its pandas.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/../../scripts/common.sh"

install_missing "${product_packages[@]}" git patchelf python3-venv
provide_python_tools
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH CONDA_PREFIX

# A history of its own, since pip's kind of clone never ends on a shallow one.
git init -q --initial-branch tested nstar.git
git -C "$root" archive HEAD | tar -x -C nstar.git
git -C nstar.git add --all
git -C nstar.git -c user.name=test -c user.email=test@example.com commit -q --message "The commit under test"

# With the folders and the flags of the checkout's own build, a compiler cache has most of the work done already.
export TMPDIR=$scratch CCACHE_BASEDIR=$scratch CXX=c++ CMAKE_BUILD_PARALLEL_LEVEL
CMAKE_BUILD_PARALLEL_LEVEL=$(parallel_jobs)
offline=(--quiet --no-index --disable-pip-version-check)
building=("${offline[@]}" --no-build-isolation -C build-dir=build -C cmake.define.NSTAR_WERROR=ON)

# use_package PREFIX
use_package() {
  "$1/bin/nstar" example n-policy >queue.yaml
  check_main_job "$1/bin/nstar" 2>/dev/null
  "$1/bin/python" -W ignore::UserWarning "$root/tests/install/installed_package.py" queue.yaml
}

say "from a wheel"
git clone -q --branch tested "file://$scratch/nstar.git" clone
"$python_tools/bin/python" -m pip wheel "${building[@]}" --wheel-dir wheels ./clone
rm -rf clone
/usr/bin/python3 -m venv bare
bare/bin/pip install "${offline[@]}" wheels/nstar-*.whl
use_package "$scratch/bare"

say "from a git URL"
from_conda_forge "$scratch/newest" python pip scikit-build-core pybind11 joblib matplotlib-base pandas polars \
  pyarrow-core pytest
newest/bin/python -m pip install "${building[@]}" "git+file://$scratch/nstar.git@tested"
use_package "$scratch/newest"
PYTHONDONTWRITEBYTECODE=1 newest/bin/python -m pytest -q -p no:cacheprovider "$root/tests/python"
