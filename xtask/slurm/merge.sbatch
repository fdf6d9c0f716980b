#!/bin/sh
#SBATCH --job-name=trussopt-merge
#SBATCH --output=logs/merge.log
#SBATCH --open-mode=append
#SBATCH --requeue
# If a task did not finish, the merge names the missing runs and fails. Run submit.sh again then.
set -eu
@MERGES@
