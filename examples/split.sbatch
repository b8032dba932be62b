#!/bin/bash
# Runs dhnet detect --split under Slurm. What follows the script's name goes to dhnet:
#
#   sbatch --nodes 64 examples/split.sbatch parts/*.csv.gz --snapshot year --output labels.csv
#
# It has run on one machine only, with Slurm 22.05 and Open MPI 4.1. Add your cluster's partition,
# account and modules, and set DHNET if the command is not on the PATH.
#
# Each rank keeps some numbers for every node of the network. So a machine gets one rank, whose
# threads have all its cores and memory.
#SBATCH --job-name=dhnet
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=04:00:00
set -euo pipefail

# Without --kill-on-bad-exit, the other ranks would wait for one that has been killed.
exec srun --mpi=pmix --kill-on-bad-exit \
  --cpus-per-task=$((SLURM_CPUS_ON_NODE / SLURM_NTASKS_PER_NODE)) \
  "${DHNET:-dhnet}" detect --split "$@"
