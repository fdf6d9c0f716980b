#!/bin/sh
# Runs a study on a throwaway one-node Slurm cluster, with one task requeued and one cancelled and submitted again,
# and compares it with the unbroken study. It needs root on Debian, and is meant for a container: the cluster listens
# on loopback only, but has no authentication.
set -eu
cd "$(dirname "$0")/.."
[ "$(id -u)" = 0 ] || { echo "run this as root, in a container" >&2; exit 2; }
# With NoInAddrAny the daemons listen on the address of the host's name.
getent ahostsv4 "$(hostname)" | grep -q '^127\.' || { echo "the host's name must resolve to loopback" >&2; exit 2; }
if ! command -v slurmctld >/dev/null || ! command -v slurmd >/dev/null || ! command -v sbatch >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends slurmctld slurmd slurm-client >/dev/null
fi
cargo build --release --package xtask

work=$(mktemp -d)
daemons=
stop() {
  scancel --user=root 2>/dev/null || true
  for daemon in $daemons; do kill "$daemon" || true; done
  wait
  rm -r "$work"
}
mkdir "$work/state" "$work/spool"
export SLURM_CONF="$work/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=throwaway
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF
trap stop EXIT
trap 'exit 130' INT TERM
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons=$!
slurmd -D -N node >"$work/slurmd.log" 2>&1 &
daemons="$daemons $!"

await() {
  for _ in $(seq 1500); do
    eval "$1" && return
    sleep 0.2
  done
  tail "$work"/*.log "$work"/job/logs/*.log >&2
  echo "timed out: $1" >&2
  exit 1
}
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
# The column of seconds is the only one that may differ.
timeless() { cut -d, -f1-11,13- "$1/runs.csv"; }

await 'sinfo --noheader --format=%t 2>/dev/null | grep -qx idle'
study="trusses --solvers apm,memetic --runs 24"
target/release/xtask experiment $study --out "$work/unbroken" >/dev/null
target/release/xtask slurm $study --shards 3 --out "$work/job"
array=$(sh "$work/job/submit.sh" | sed -n 's/^array \([0-9]*\):.*/\1/p')

await '[ -s "$work/job/shards/1/runs.log" ] && [ -s "$work/job/shards/2/runs.log" ]'
scancel "${array}_1"
scontrol requeue "${array}_2"
# A requeued job would otherwise wait two minutes.
await 'scontrol update JobId="${array}_2" StartTime=now 2>/dev/null'
await queue_is_empty
grep "runs are missing" "$work/job/logs/merge.log" | cut -c1-100 | grep .
grep ", [1-9][0-9]* already stored" "$work/job/logs/shard-2.log"

sh "$work/job/submit.sh" | grep "tasks 1$"
await queue_is_empty
timeless "$work/unbroken" >"$work/expected.csv"
timeless "$work/job/results" | cmp - "$work/expected.csv"
echo "The study run through Slurm equals the unbroken one."
