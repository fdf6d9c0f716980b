#!/bin/sh
# Submits the tasks that have not finished, and the merge after them. Arguments go to sbatch, such as --time=1:00:00.
set -eu
cd "$(dirname "$0")"
tasks=
for task in $(seq @SHARDS@); do
  [ -e "logs/shard-$task.done" ] || tasks=${tasks:+$tasks,}$task
done
if [ -n "$tasks" ]; then
  array=$(sbatch --parsable --array="$tasks" "$@" array.sbatch)
  # On a federation the id is followed by the cluster's name.
  array=${array%%;*}
  echo "array $array: tasks $tasks"
  # With afterok, one cancelled task would leave the merge queued for ever.
  set -- --dependency="afterany:$array" "$@"
fi
merge=$(sbatch --parsable "$@" merge.sbatch)
echo "merge ${merge%%;*}"
