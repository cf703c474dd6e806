# shellcheck shell=bash
# SPDX-License-Identifier: MIT
# Completion for all three programs. Commands, options and formats come from their own --help.

_smartcubed_values() {
    case $1 in
    --bus) echo session system ;;
    --auto-connect) echo known any none ;;
    --puzzle) echo 3x3x3 2x2x2 ;;
    --mode) echo moves efficient performance extreme ;;
    -f | -t | --from | --to | --format)
        [[ $1 != --to && $1 != -t || " ${COMP_WORDS[*]} " != *" solve "* ]] || return 0
        smartcubectl convert --help | sed -n '/^Formats:/,/^[^ ]/s/^  \([a-z-]*\) .*/\1/p'
        ;;
    --as)
        if [[ " ${COMP_WORDS[*]} " == *" browser "* ]]; then
            smartcubectl browser allow --as '?' 2>&1 | sed -n 's/,//g; s/.*choose from //p'
        else
            smartcubectl share --help | sed -n '/^Protocols:/,/^$/{/^ /s/.*://;/^ /p}'
        fi
        ;;
    --method) echo cfop roux auto ;;
    --export) echo cstimer csv ;;
    --amend) echo ok +2 dnf delete ;;
    -d | --device)
        [[ $2 == *sim ]] || return
        "$2" --list-models | cut -d' ' -f1
        ;;
    *) return 1 ;;
    esac
}

_smartcubed() {
    local program=$1 word=${2#=} previous=$3 command=() commands='' choices each

    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    if [[ $program == *ctl ]]; then
        commands=$("$program" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')
        for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
            if [[ ${#command[@]} == 0 ]] && grep -qxFe "$each" <<<"$commands"; then
                command=("$each")
            fi
        done
    fi

    if choices=$(_smartcubed_values "$previous" "$program"); then
        :
    elif [[ $word == -* ]]; then
        choices=$("$program" "${command[@]}" --help | grep -oE '^  (-., )?--[a-z-]+' | sed 's/.* //')
    elif [[ ${#command[@]} == 0 ]]; then
        choices=$commands
    elif [[ $previous == browser ]]; then
        choices='allow revoke list setup install uninstall'
    elif [[ $previous == revoke ]]; then
        choices=$("$program" browser list 2>/dev/null)
    elif "$program" "${command[@]}" --help | grep -qF '[DEVICE]'; then
        # A name comes from the radio and compgen expands its words, so only plain ones are offered.
        choices=$("$program" list --json 2>/dev/null | grep -oE '"name":"[[:alnum:]_-]+"' | cut -d'"' -f4)
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}

complete -o default -F _smartcubed smartcubectl smartcubed smartcube-sim
