#!/usr/bin/env bash
# Runs a command beside a one-node Slurm of its own, which lives in a temporary folder and ends with the command:
#   scripts/with-slurm.sh npm test
# It needs Debian's slurmctld, slurmd, slurm-client and munge. If Slurm cannot start, the command runs without.
set -uo pipefail
export PATH="$PATH:/usr/sbin"

folder=$(mktemp -d "${TMPDIR:-/tmp}/plumbline-slurm-XXXXXX")
daemons=()

stop() {
  [ -n "${PLUMBLINE_TEST_SLURM:-}" ] && scancel --quiet --partition=main 2> /dev/null
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2> /dev/null && wait "${daemons[i]}"
  done
  daemons=()
}
trap 'stop; rm -rf "$folder"' EXIT
trap 'exit 130' INT TERM HUP

daemon() {
  "$@" >> "$folder/daemons.log" 2>&1 &
  daemons+=($!)
}

within_seconds() {
  local deadline=$((SECONDS + $1))
  until "${@:2}"; do
    [ "$SECONDS" -lt "$deadline" ] || return 1
    sleep 0.2
  done
}

node_is_idle() { [ "$(timeout 5 sinfo --noheader --format=%t 2> /dev/null)" = idle ]; }

free_ports() {
  node -e "
    const servers = [0, 1].map(() => require('node:net').createServer().listen(0, '127.0.0.1'));
    setImmediate(() => { console.log(servers.map((server) => server.address().port).join(' ')); process.exit(); });"
}

start() {
  for program in munged slurmctld slurmd sbatch; do
    command -v "$program" > /dev/null || { echo "$program is not installed" > "$folder/daemons.log" && return 1; }
  done
  read -r controller_port node_port < <(free_ports)
  mkdir "$folder/state" "$folder/spool"
  chmod 755 "$folder"
  (umask 077 && head -c 128 /dev/urandom > "$folder/munge.key")
  # The node claims more than it has, so that several small tasks can run at once on any machine.
  cat > "$folder/slurm.conf" << CONF
ClusterName=plumbline
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=64000
PartitionName=main Nodes=node Default=YES State=UP
CONF
  # The daemons can keep to the address of the machine's name, and to no other.
  if getent ahostsv4 "$(hostname)" | head -n 1 | grep -q '^127\.0\.0\.1 '; then
    echo CommunicationParameters=NoCtldInAddrAny,NoInAddrAny >> "$folder/slurm.conf"
  fi
  export SLURM_CONF="$folder/slurm.conf"
  daemon munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
    --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed"
  within_seconds 10 test -S "$folder/munge.socket" || return 1
  daemon slurmctld -D -c
  daemon slurmd -D -N node
  within_seconds 30 node_is_idle || return 1
  timeout 30 sbatch --quiet --chdir="$folder" --output=probe.log --wrap='touch probe' >> "$folder/daemons.log" 2>&1 &&
    within_seconds 20 test -e "$folder/probe"
}

unset PLUMBLINE_TEST_SLURM
if start; then
  export PLUMBLINE_TEST_SLURM=1
else
  echo "Slurm could not start, so its tests will skip: $(grep -iE 'fatal|error|not installed' "$folder/daemons.log" | tail -n 3)" >&2
  stop
fi
"$@"
