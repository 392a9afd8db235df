#!/usr/bin/env bash
# scripts.sh MPIRUN NSTAR: calls the program from a script that mpirun has started, on this machine alone.
# shellcheck disable=SC2016  # the inner shell expands these
set -euo pipefail
mpirun=$1
export nstar=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TMPDIR=$scratch # two launchers at once race to make and remove a shared session folder
cd "$scratch"
export ASAN_OPTIONS=detect_leaks=0 # Open MPI frees little at exit
# Settings in the environment, since a version of Open MPI that does not know one ignores it there.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader \
  OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1
if [[ $("$mpirun" --version) == *") 4."* ]]; then export OMPI_MCA_plm=isolated; fi

launch() { timeout 120 "$mpirun" --host localhost --oversubscribe --bind-to none -n 2 "$@" </dev/null; }

"$nstar" example n-policy >queue.yaml
"$nstar" check queue.yaml >plain

echo "started by mpirun itself, it answers once"
launch "$nstar" example n-policy | cmp - queue.yaml

echo "every rank's script gets its answers, and can still share a study"
launch sh -ec '"$nstar" --version >/dev/null; "$nstar" example n-policy >$OMPI_COMM_WORLD_RANK.yaml
  "$nstar" check queue.yaml' | cmp - plain
cmp 1.yaml queue.yaml

echo "with NSTAR_MPI=0 each runs its own, as often as it likes"
launch sh -ec 'for call in a b; do NSTAR_MPI=0 "$nstar" check queue.yaml >$call$OMPI_COMM_WORLD_RANK; done'
for file in a0 a1 b0 b1; do cmp $file plain; done

echo "a second study is shared too, or else says what to do"
launch sh -c '"$nstar" check queue.yaml >/dev/null; said=$("$nstar" check queue.yaml 2>&1)
  echo "$said" >second$OMPI_COMM_WORLD_RANK' || true
cmp -s second0 plain || grep 'OMPI_COMM_WORLD_SIZE is 2.*NSTAR_MPI=0' second0

echo "so do ranks with different commands"
if launch sh -c 'exec "$nstar" check queue.yaml --seed $OMPI_COMM_WORLD_RANK' 2>said; then exit 1; fi
grep 'another command.*OMPI_COMM_WORLD_SIZE is 2.*NSTAR_MPI=0' said
