#!/bin/sh
# Submits the tasks that have not finished, and the merge after them. Arguments go to sbatch, such as --time=1:00:00.
set -eu
cd "$(dirname "$0")"

# sbatch keeps only the last of a repeated option, so the two that this script sets are taken out and merged in.
array_option=
dependency=
left=$#
while [ "$left" -gt 0 ]; do
  word=$1
  shift
  left=$((left - 1))
  case $word in
    -a | --array | -d | --dependency)
      [ "$left" -gt 0 ] || { echo "$word needs a value" >&2; exit 2; }
      value=$1
      shift
      left=$((left - 1))
      ;;
    --*) value=${word#*=} ;;
    *) value=${word#-?} ;;
  esac
  case $word in
    -a* | --array | --array=*) array_option=$value ;;
    -d* | --dependency | --dependency=*) dependency=$value ;;
    *) set -- "$@" "$word" ;;
  esac
done
case $array_option in
  '') throttle= ;;
  *%*) throttle=%${array_option#*%} ;;
  *) echo "this script chooses the tasks; --array may only limit them, as in --array=%5" >&2; exit 2 ;;
esac

# In ranges, since Slurm refuses a list of more than 4,096 characters.
tasks=
first=
for task in $(seq $((@SHARDS@ + 1))); do
  if [ "$task" -le @SHARDS@ ] && [ ! -e "logs/shard-$task.done" ]; then
    first=${first:-$task}
  elif [ -n "$first" ]; then
    tasks=${tasks:+$tasks,}$first
    [ "$first" = $((task - 1)) ] || tasks=$tasks-$((task - 1))
    first=
  fi
done
# Tasks that are too scattered even for that are all submitted. Those that have finished end at once.
[ "${#tasks}" -le 4000 ] || tasks=1-@SHARDS@

if [ -n "$tasks" ]; then
  array=$(sbatch --parsable --array="$tasks$throttle" ${dependency:+"--dependency=$dependency"} "$@" array.sbatch)
  # On a federation the id is followed by the cluster's name.
  array=${array%%;*}
  echo "array $array: tasks $tasks"
  # The array waits for whatever the user named. With afterok, one cancelled task would leave the merge queued for ever.
  dependency=afterany:$array
fi
merge=$(sbatch --parsable ${dependency:+"--dependency=$dependency"} "$@" merge.sbatch)
echo "merge ${merge%%;*}"
