#!/bin/bash
# Splits a file of queries among the jobs of an array, which all read one index.
#
#   sbatch --array=0-99 array.sbatch INDEX QUERIES DIRECTORY [OPTION...]
#   cat DIRECTORY/answers-*.jsonl      # in the order of the queries
#
# To run part 7 of those 100 again: STEIN_PARTS=100 sbatch --array=7 array.sbatch ...
# STEIN names the program, and STEIN_LAUNCHER=mpirun replaces srun. STEIN_COMMAND=search takes the
# lines for keywords.
#SBATCH --job-name=stein-array
#SBATCH --output=%x-%A-%a.log
#SBATCH --array=0-3
#SBATCH --ntasks=1
set -eu

part=$SLURM_ARRAY_TASK_ID
parts=${STEIN_PARTS:-$SLURM_ARRAY_TASK_COUNT}
if [ $# -lt 3 ] || { [ -z "${STEIN_PARTS:-}" ] && [ "$SLURM_ARRAY_TASK_MAX" -ge "$parts" ]; }; then
    echo "usage: sbatch --array=0-LAST array.sbatch INDEX QUERIES DIRECTORY [OPTION...]" >&2
    exit 2
fi

name=$(printf '%05d-of-%05d' "$part" "$parts")
queries=$3/queries-$name.txt
mkdir -p -- "$3"
# Only plain UTF-8 can be split between lines, and only from a file whose size is known.
whole=$2
first_bytes() { od -An -tx1 -N6 -- "$whole" | tr -d ' '; }
convert() {
    "$@" <"$whole" >"$queries.next"
    mv -- "$queries.next" "$queries.whole"
    whole=$queries.whole
}
trap 'rm -f -- "$queries.next" "$queries.whole"' EXIT
case $(first_bytes) in
1f8b*) convert gzip -dc ;;
28b52ffd* | 5?2a4d18*) convert zstd -dc ;;
425a683?3141 | 425a683?1772) convert bzip2 -dc ;;
fd377a585a00) convert xz -dc ;;
504b0304*) convert funzip ;;
esac
case $(first_bytes) in
fffe* | feff*) convert iconv -f UTF-16 -t UTF-8 ;;
esac
split --number="l/$((part + 1))/$parts" -- "$whole" >"$queries"
rm -f -- "$queries.whole"

read -ra launcher <<<"${STEIN_LAUNCHER:-srun --mpi=pmix --kill-on-bad-exit=1}"
exec "${launcher[@]}" "${STEIN:-stein}" "${STEIN_COMMAND:-query}" "$1" --batch "$queries" --json \
    --output "$3/answers-$name.jsonl" "${@:4}"
