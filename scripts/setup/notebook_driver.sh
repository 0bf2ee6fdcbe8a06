#!/bin/sh
# Git runs this to compare and to merge notebooks. `make hooks` copies it into .git/, where it outlasts a change of branch.
#
# It calls nbdev through the checkout's .venv, so no environment has to be active. Where there is no nbdev, it treats a
# notebook as plain text, as git would without it.
#
#   notebook_driver.sh VENV diff PATH OLD-FILE OLD-HASH OLD-MODE NEW-FILE NEW-HASH NEW-MODE [NEW-PATH SIMILARITY]
#   notebook_driver.sh VENV diff PATH        for a file with an unsettled conflict
#   notebook_driver.sh VENV merge BASE OURS THEIRS
#
# VENV is given as a path from this script's folder, so that the checkout can be moved.

venv="$(dirname -- "$0")/$1"
action="$2"
shift 2

python="$venv/bin/python"
[ -x "$python" ] || python="$venv/Scripts/python.exe"
export PYTHONUTF8=1

compare() {
    if [ $# -eq 1 ]; then
        echo "* Unmerged path $1"
        return
    fi
    if [ $# -gt 7 ]; then
        echo "# $1 is renamed to $8"
    fi
    if cmp -s "$2" "$5"; then
        return
    fi
    # This fails without nbdev, and for a file that is no valid notebook. With maxlen=0 it does not shorten long lines.
    program='import sys, nbdev.diff; nbdev.diff.nbdev_diff_driver.__wrapped__(*sys.argv[1:], maxlen=0)'
    if cells="$("$python" -P -c "$program" "$@" 2>/dev/null)"; then
        printf '%s\n\n' "${cells:-"# $1: only the outputs or the metadata differ; --no-ext-diff shows them"}"
        return
    fi
    diff -u -L "a/$1" -L "b/$1" "$2" "$5"
    [ $? -le 1 ]  # status 1 only says that the files differ
}

merge() {
    # nbdev's own driver is not used here. It passes a commit's message through a shell, and if that fails it keeps
    # our side alone and reports success.
    git -c merge.conflictStyle=merge merge-file -L ours -L base -L theirs "$2" "$1" "$3" && return
    grep -q '^<<<<<<< ours' "$2" || return 1
    # nbdev settles conflicts between outputs in our favour, and turns the others into cells that JupyterLab can show.
    # If it fails, git's own markers stay in the file.
    program='import sys, nbdev.merge; sys.exit(nbdev.merge.nbdev_fix.__wrapped__(sys.argv[1]))'
    "$python" -P -c "$program" "$2" 2>/dev/null || return 1
    echo "Both sides had changed an output, and one side's is kept. Run \`make outputs\` to bring it up to date."
}

case "$action" in
    diff) compare "$@" ;;
    merge) merge "$@" ;;
    *) exit 2 ;;
esac
