#!/bin/bash
# Runs a project as a Slurm job array, from a folder that all nodes share:
#
#   sbatch project.sbatch path/to/project.toml
#
# Each task takes whatever is neither done nor held by another, and the last one writes the report.
# If tasks are killed or run out of time, submit it again: only what is missing is computed.
#SBATCH --job-name=resinv
#SBATCH --array=0-7
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=01:00:00
#SBATCH --output=resinv-%A_%a.log

resinv run "${1:-project.toml}" --max-memory 14GB
