# shellcheck shell=bash
# Bash completion for stein. The flags come from the program's own help.

_stein() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    case $before in
    --method) choices="auto growth climb sweep pruned partition bounded" ;;
    --format) choices="text json csv dot svg graphml ntriples pace" ;;
    --input-format) choices="edges csv tsv triples sif adjlist dimacs stp metis mtx tntp graphml gexf gml pajek json ntriples nquads turtle trig rdfxml" ;;
    --weights) choices="cost none strength confidence" ;;
    --preset) choices="wikidata" ;;
    --match) choices="text best" ;;
    --simd) choices="auto avx512 avx2 portable" ;;
    --layout) choices="auto shared routed" ;;
    --preload | --header) choices="auto yes no" ;;
    --decimal) choices="point comma" ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices="build query search solve info verify export --help --version"
        elif [[ $word == -* ]]; then
            choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
                sed -n 's/^  \(-o, \)\{0,1\}\(--[a-z-]*\).*/\2/p')
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _stein stein
