#!/bin/sh
#SBATCH --job-name=trussopt
#SBATCH --array=1-@SHARDS@
#SBATCH --cpus-per-task=@THREADS@
#SBATCH --output=logs/shard-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
# Each run is stored as it ends, so a task that is requeued or submitted again does only the rest.
set -eu
task=$SLURM_ARRAY_TASK_ID
./xtask experiment @STUDY@ --threads @THREADS@ --shard "$task/@SHARDS@" --out "shards/$task"
touch "logs/shard-$task.done"
