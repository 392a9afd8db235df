#!/usr/bin/env bash
# mpirun.sh MPIRUN NSTAR CASE: runs the program under Open MPI, on this machine alone.
set -euo pipefail
mpirun=$1 nstar=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TMPDIR=$scratch # two launchers at once race to make and remove a shared session folder
export ASAN_OPTIONS=detect_leaks=0 # Open MPI frees little at exit
cd "$(dirname "$(readlink -f "$0")")/../.."
example=scenarios/n-policy.yaml

launch() {
  local options=(--host localhost --oversubscribe --bind-to none --mca pml ob1 --mca mpi_yield_when_idle 1)
  if [[ $("$mpirun" --version) == *') 4.'* ]]; then
    options+=(--quiet --mca plm isolated --mca btl "self,vader" --mca btl_vader_single_copy_mechanism none
      --mca oob_tcp_if_include lo)
  else # Open MPI 5 has a launcher that refuses those, and other names for shared memory
    options+=(--mca btl "self,sm" --mca smsc "^cma,knem,xpmem")
  fi
  if ((EUID == 0)); then options+=(--allow-run-as-root); fi
  timeout 300 "$mpirun" "${options[@]}" "$@"
}

same_as_plain() {
  "$nstar" "$@" --format json >"$scratch/plain"
  for ranks in 1 2 3; do launch -n $ranks "$nstar" "$@" --format json </dev/null | cmp - "$scratch/plain"; done
}

# ends_with STATUS TEXT LAUNCH_ARGS...: the job ends with that status, and says TEXT once.
ends_with() {
  local status=0
  launch "${@:3}" >"$scratch/out" 2>&1 </dev/null || status=$?
  cat "$scratch/out"
  [[ $status == "$1" && $(grep -cF -- "$2" "$scratch/out") == 1 ]]
}

case $3 in
same_bytes)
  same_as_plain optimize $example --set run.precision=3% --set run.tolerance=2%
  same_as_plain evaluate $example --set run.customers=1e5 --set waiting_room=4 --set retrial.delay.mean=2
  same_as_plain sweep $example --set run.customers=1e5 --vary policy.N=1..40
  same_as_plain compare scenarios/what-if.yaml --set run.customers=1e5
  same_as_plain transient scenarios/transient.yaml --set run.customers=1e5
  same_as_plain plan scenarios/call-centre.yaml --set run.customers=5e4
  ;;
input)
  # Only rank 0 has the standard input, and only it is in the directory of the file.
  short=(--set run.customers=1e5)
  "$nstar" evaluate $example "${short[@]}" >"$scratch/plain"
  launch -n 2 "$nstar" evaluate - "${short[@]}" <$example | cmp - "$scratch/plain"
  launch -n 1 "$nstar" evaluate $example "${short[@]}" --threads 3 : \
    -n 1 --wdir "$scratch" "$nstar" evaluate $example "${short[@]}" --threads 1 </dev/null | cmp - "$scratch/plain"
  # The same goes for a log, given to fit or named by a scenario.
  awk 'BEGIN { print "time"; for (i = 1; i <= 200; ++i) print time += 1 + i * i % 7 }' >"$scratch/log.csv"
  piped=(evaluate "$example" --set 'arrivals={type: trace, file: /dev/stdin}' "${short[@]}")
  "$nstar" "${piped[@]}" <"$scratch/log.csv" >"$scratch/plain"
  launch -n 2 "$nstar" "${piped[@]}" <"$scratch/log.csv" | cmp - "$scratch/plain"
  "$nstar" fit - <"$scratch/log.csv" >"$scratch/plain"
  launch -n 2 "$nstar" fit - <"$scratch/log.csv" | cmp - "$scratch/plain"
  ;;
errors)
  ends_with 2 "absent.yaml: cannot read" -n 3 "$nstar" evaluate absent.yaml
  ends_with 2 "rank 2: " -n 2 "$nstar" evaluate $example : -n 1 "$nstar" evaluate $example --threads 0
  ends_with 2 "rank 1 has another command" -n 1 "$nstar" evaluate $example : -n 1 "$nstar" evaluate $example --seed 2
  ends_with 1 "cannot write the report" -n 2 "$nstar" evaluate $example --report "$scratch/absent/report.html"
  ;;
interrupt)
  # One rank is interrupted once it has read the scenario, which it then follows with a run that would take hours.
  mkfifo "$scratch/scenario"
  endless=(evaluate "$scratch/scenario" --set run.customers=1e12 --format json)
  (cat $example >"$scratch/scenario" && sleep 2 && kill -INT "$(<"$scratch/pid")") &
  # shellcheck disable=SC2016  # the inner shell expands these
  ends_with 130 '"command"' -n 1 "$nstar" "${endless[@]}" : \
    -n 1 sh -c 'echo $$ >"$0" && exec "$@"' "$scratch/pid" "$nstar" "${endless[@]}" >/dev/null
  ;;
*) exit 1 ;;
esac
